import java.lang.reflect.Field;
import java.util.*;
import java.util.stream.Collectors;

import com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.ConfigKey;
import org.apache.kafka.server.config.*;
import org.apache.kafka.storage.internals.log.LogConfig;

/**
 * Prints the facts of Apache Kafka's broker and topic settings, as its own jars define them. From the repository's root:
 *
 *   bash test/interop/install.sh
 *   java -cp '.cache/interop/kafka/libs/*' scripts/KafkaCatalogue.java > functions/overrides/catalogue/kafka.json
 */
public class KafkaCatalogue {
  static final ObjectMapper JSON = new ObjectMapper();

  public static void main(String[] args) throws Exception {
    Map<String, ConfigKey> brokerKeys = new TreeMap<>(AbstractKafkaConfig.CONFIG_DEF.configKeys());
    // Such as the replication throttles, which server.properties cannot hold.
    DynamicConfig.Broker.configKeys().forEach(brokerKeys::putIfAbsent);

    List<String> broker = new ArrayList<>();
    for (ConfigKey key : brokerKeys.values()) broker.add(JSON.writeValueAsString(brokerSetting(key)));
    List<String> topic = new ArrayList<>();
    for (ConfigKey key : new TreeMap<>(LogConfig.configKeys()).values()) topic.add(JSON.writeValueAsString(topicSetting(key)));

    System.out.printf("{\"source\":\"Apache Kafka %s (Apache License 2.0), by scripts/KafkaCatalogue.java\",\n", version());
    System.out.printf("\"broker\":[\n%s\n],\n\"topic\":[\n%s\n]}\n", String.join(",\n", broker), String.join(",\n", topic));
  }

  static String version() throws Exception {
    Properties properties = new Properties();
    properties.load(ConfigDef.class.getResourceAsStream("/kafka/kafka-version.properties"));
    return properties.getProperty("version");
  }

  static Map<String, Object> brokerSetting(ConfigKey key) throws Exception {
    Map<String, Object> facts = factsOf(key);
    String fallback = DynamicConfig.Broker.nonDynamicProps().contains(key.name) ? "read-only" : "cluster-wide";
    facts.put("mode", DynamicBrokerConfig.dynamicConfigUpdateModes().getOrDefault(key.name, fallback));
    if (DynamicBrokerConfig.DYNAMIC_SECURITY_CONFIGS.contains(key.name)) facts.put("needsListener", true);
    if (DynamicBrokerConfig.brokerConfigSynonyms("listener.name.a.b." + key.name, true).contains(key.name)) facts.put("takesMechanism", true);
    if (isAllowedAsDefault("listener.name.a." + key.name)) facts.put("isClusterWideOnListener", true);
    List<String> synonyms = DynamicBrokerConfig.brokerConfigSynonyms(key.name, false);
    if (synonyms.size() > 1) facts.put("synonyms", synonyms);
    return facts;
  }

  static boolean isAllowedAsDefault(String name) {
    Properties properties = new Properties();
    properties.put(name, "");
    return DynamicBrokerConfig.perBrokerConfigs(properties).isEmpty();
  }

  static Map<String, Object> topicSetting(ConfigKey key) throws Exception {
    Map<String, Object> facts = factsOf(key);
    Map<String, Long> inherits = new LinkedHashMap<>();
    for (ConfigSynonym synonym : ServerTopicConfigSynonyms.ALL_TOPIC_CONFIG_SYNONYMS.getOrDefault(key.name, List.of())) {
      inherits.put(synonym.name(), Long.parseLong(synonym.converter().apply("1")));
    }
    if (!inherits.isEmpty()) facts.put("inherits", inherits);
    return facts;
  }

  static Map<String, Object> factsOf(ConfigKey key) throws Exception {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("name", key.name);
    facts.put("type", key.type.name());
    if (key.hasDefault() && key.defaultValue != null) facts.put("default", ConfigDef.convertToString(key.defaultValue, key.type));
    if (key.internalConfig) facts.put("isInternal", true);
    if (key.validator != null) addBounds(key.name, key.validator, facts);
    return facts;
  }

  /** Numbers are written as text, because JSON cannot carry a long exactly. */
  static void addBounds(String name, Object validator, Map<String, Object> facts) throws Exception {
    switch (validator.getClass().getSimpleName()) {
      case "Range" -> {
        for (String end : List.of("min", "max")) if (field(validator, end) != null) facts.put(end, field(validator, end).toString());
      }
      case "ValidString" -> {
        if (!sorted(field(validator, "validStrings")).isEmpty()) facts.put("values", sorted(field(validator, "validStrings")));
      }
      case "CaseInsensitiveValidString" -> {
        facts.put("values", sorted(field(validator, "validStrings")));
        facts.put("ignoresCase", true);
      }
      case "ValidList" -> {
        addBounds(name, field(validator, "validString"), facts);
        if (field(validator, "isEmptyAllowed").equals(false)) facts.put("isNonEmpty", true);
      }
      case "NonEmptyString" -> facts.put("isNonEmpty", true);
      case "ThrottledReplicaListValidator" -> facts.put("isReplicaList", true);
      case "CompositeValidator" -> {
        for (Object part : (List<?>) field(validator, "validators")) addBounds(name, part, facts);
      }
      case "NonNullValidator" -> {}
      default -> probe(name, (ConfigDef.Validator) validator, facts);
    }
  }

  /** A validator that is only code has no fields to read, so it is asked which small whole numbers it takes. */
  static void probe(String name, ConfigDef.Validator validator, Map<String, Object> facts) {
    List<Integer> taken = new ArrayList<>();
    if (facts.get("type").equals("INT")) {
      for (int value = -100; value <= 100; value++) if (takes(validator, value)) taken.add(value);
    }
    if (taken.isEmpty() || taken.contains(-100) || taken.contains(100)) System.err.println("Left to the broker: " + name + " " + validator);
    else facts.put("values", taken.stream().map(String::valueOf).collect(Collectors.toList()));
  }

  static boolean takes(ConfigDef.Validator validator, int value) {
    try {
      validator.ensureValid("", value);
      return true;
    } catch (RuntimeException refused) {
      return false;
    }
  }

  static List<String> sorted(Object values) {
    return ((Collection<?>) values).stream().map(String::valueOf).sorted().collect(Collectors.toList());
  }

  static Object field(Object owner, String name) throws Exception {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field.get(owner);
  }
}

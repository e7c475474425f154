/** The series that Kafka triggers and their messages read. */
export { type ComponentType, KAFKA_METRICS } from './kafka/catalogue.ts';
export { GROUP_TOPIC_LAG } from './messages/recent-changes.ts';

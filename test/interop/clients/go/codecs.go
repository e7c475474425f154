package main

import (
	"bytes"
	"encoding/json"
	"strings"

	"github.com/bufbuild/protocompile"
	"github.com/hamba/avro/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/twmb/franz-go/pkg/sr"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/dynamicpb"
)

const rootName = "root"

// A codec turns JSON into a payload and back. sr leaves that to other libraries, which get only Weir's texts.
type codec struct {
	encode, decode func([]byte) ([]byte, error)
}

type order struct {
	ID    string `avro:"id" json:"id"`
	Total struct {
		Currency string `avro:"currency" json:"currency"`
		Cents    int    `avro:"cents" json:"cents"`
	} `avro:"total" json:"total"`
	Items []string `avro:"items" json:"items"`
}

func codecFor(client *sr.Client, schema sr.Schema) (codec, error) {
	imports := map[string]string{}
	for _, reference := range schema.References {
		text, err := client.SchemaTextByVersion(ctx, reference.Subject, reference.Version)
		if err != nil {
			return codec{}, err
		}
		imports[reference.Name] = text
	}
	switch schema.Type {
	case sr.TypeProtobuf:
		return protobufCodec(schema.Schema, imports)
	case sr.TypeJSON:
		return jsonCodec(schema.Schema, imports)
	default:
		return avroCodec(schema.Schema, imports)
	}
}

func avroCodec(text string, imports map[string]string) (codec, error) {
	var cache avro.SchemaCache
	for _, imported := range imports {
		if _, err := avro.ParseWithCache(imported, "", &cache); err != nil {
			return codec{}, err
		}
	}
	schema, err := avro.ParseWithCache(text, "", &cache)
	return codec{
		encode: func(value []byte) ([]byte, error) {
			var message order
			if err := json.Unmarshal(value, &message); err != nil {
				return nil, err
			}
			return avro.Marshal(schema, message)
		},
		decode: func(payload []byte) ([]byte, error) {
			var message order
			if err := avro.Unmarshal(schema, payload, &message); err != nil {
				return nil, err
			}
			return json.Marshal(message)
		},
	}, err
}

func protobufCodec(text string, sources map[string]string) (codec, error) {
	sources[rootName] = text
	resolver := &protocompile.SourceResolver{Accessor: protocompile.SourceAccessorFromMap(sources)}
	files, err := (&protocompile.Compiler{Resolver: resolver}).Compile(ctx, rootName)
	if err != nil {
		return codec{}, err
	}
	message := dynamicpb.NewMessage(files[0].Messages().Get(0))
	return codec{
		encode: func(value []byte) ([]byte, error) {
			if err := protojson.Unmarshal(value, message); err != nil {
				return nil, err
			}
			return proto.Marshal(message)
		},
		decode: func(payload []byte) ([]byte, error) {
			if err := proto.Unmarshal(payload, message); err != nil {
				return nil, err
			}
			return protojson.Marshal(message)
		},
	}, nil
}

func jsonCodec(text string, sources map[string]string) (codec, error) {
	sources[rootName] = text
	compiler := jsonschema.NewCompiler()
	for name, source := range sources {
		document, err := jsonschema.UnmarshalJSON(strings.NewReader(source))
		if err != nil {
			return codec{}, err
		}
		if err := compiler.AddResource(name, document); err != nil {
			return codec{}, err
		}
	}
	schema, err := compiler.Compile(rootName)
	validate := func(value []byte) ([]byte, error) {
		document, err := jsonschema.UnmarshalJSON(bytes.NewReader(value))
		if err != nil {
			return nil, err
		}
		return value, schema.Validate(document)
	}
	return codec{encode: validate, decode: validate}, err
}

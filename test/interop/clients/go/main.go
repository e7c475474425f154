// franz-go's sr as a peer. ../peers.ts describes the jobs and their results.
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"
	"strings"

	"github.com/twmb/franz-go/pkg/sr"
)

type job struct {
	Format     sr.SchemaType
	Topic      string
	Schema     string
	Imports    []struct{ Name, Text string }
	Registered bool
	Value      json.RawMessage
	Bytes      []byte
}

type result struct {
	Bytes []byte          `json:"bytes,omitempty"`
	Value json.RawMessage `json:"value,omitempty"`
	Error string          `json:"error,omitempty"`
}

var (
	ctx    = context.Background()
	header sr.ConfluentHeader
)

func main() {
	var request struct {
		URL, Key string
		Jobs     []job
	}
	if err := json.NewDecoder(os.Stdin).Decode(&request); err != nil {
		log.Fatal(err)
	}
	id, secret, _ := strings.Cut(request.Key, ":")
	client, err := sr.NewClient(sr.URLs(request.URL), sr.BasicAuth(id, secret))
	if err != nil {
		log.Fatal(err)
	}

	results := make([]result, len(request.Jobs))
	for i, job := range request.Jobs {
		if job.Bytes == nil {
			results[i].Bytes, err = write(client, job)
		} else {
			results[i].Value, err = read(client, job.Bytes)
		}
		if err != nil {
			results[i] = result{Error: err.Error()}
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(results); err != nil {
		log.Fatal(err)
	}
}

func write(client *sr.Client, job job) ([]byte, error) {
	stored, err := register(client, job)
	if err != nil {
		return nil, err
	}
	codec, err := codecFor(client, stored.Schema)
	if err != nil {
		return nil, err
	}
	var index []int
	if job.Format == sr.TypeProtobuf {
		index = []int{0}
	}
	return sr.Encode(nil, &header, stored.ID, index, func(any) ([]byte, error) { return codec.encode(job.Value) })
}

func register(client *sr.Client, job job) (sr.SubjectSchema, error) {
	subject := job.Topic + "-value"
	if job.Registered {
		return client.SchemaByVersion(ctx, subject, -1)
	}
	schema := sr.Schema{Type: job.Format, Schema: job.Schema}
	for _, each := range job.Imports {
		stored, err := client.CreateSchema(ctx, each.Name, sr.Schema{Type: job.Format, Schema: each.Text})
		if err != nil {
			return stored, err
		}
		reference := sr.SchemaReference{Name: each.Name, Subject: stored.Subject, Version: stored.Version}
		schema.References = append(schema.References, reference)
	}
	return client.CreateSchema(ctx, subject, schema)
}

func read(client *sr.Client, message []byte) ([]byte, error) {
	id, payload, err := header.DecodeID(message)
	if err != nil {
		return nil, err
	}
	schema, err := client.SchemaByID(ctx, id)
	if err != nil {
		return nil, err
	}
	if schema.Type == sr.TypeProtobuf {
		if _, payload, err = header.DecodeIndex(payload, 1); err != nil {
			return nil, err
		}
	}
	codec, err := codecFor(client, schema)
	if err != nil {
		return nil, err
	}
	return codec.decode(payload)
}

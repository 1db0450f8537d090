package cli

import (
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/input/instjson"
	"github.com/schedbench/schedbench/internal/jsonschema"
	"github.com/schedbench/schedbench/internal/message"
)

func newSchemaCommand() *cobra.Command {
	schemas := map[string]func() jsonschema.Schema{"config": config.JSONSchema, "instance": instjson.JSONSchema}
	names := slices.Sorted(maps.Keys(schemas))
	return &cobra.Command{
		Use:   "schema config|instance",
		Short: "Print the JSON Schema of configs or of instances, for an editor",
		Example: `  schedbench schema config > config.schema.json
  schedbench schema instance > instance.schema.json`,
		Args:      cobra.ExactArgs(1),
		ValidArgs: names,
		RunE: func(cmd *cobra.Command, args []string) error {
			schema, ok := schemas[args[0]]
			if !ok {
				return badInput(message.Unknown("schema", args[0], names))
			}
			return schema().Write(cmd.OutOrStdout())
		},
	}
}

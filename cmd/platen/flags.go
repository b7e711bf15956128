package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"platen/api/client"
	"platen/internal/config"
)

// readEnvironment gives each flag that was not set the value of its variable.
func readEnvironment(flags *pflag.FlagSet) error {
	var errs []error

	flags.VisitAll(func(flag *pflag.Flag) {
		name := "PLATEN_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))

		values := []string{os.Getenv(name)}
		if values[0] == "" || flag.Changed || flag.Name == "help" {
			return
		}

		if flag.Name == "replica" {
			values = strings.FieldsFunc(values[0], func(r rune) bool { return r == ';' })
		}

		for _, value := range values {
			if err := flags.Set(flag.Name, value); err != nil {
				errs = append(errs, fmt.Errorf("%s: %w", name, err))
			}
		}
	})

	return errors.Join(errs...)
}

func addDatabaseFlags(flags *pflag.FlagSet, c *config.Config) {
	flags.StringVar(&c.Data, "data", config.DefaultData, "`folder` of the default database and archive, and of working files")
	flags.StringVar(&c.Database, "database", "", "a postgres:// `URL` (default DATA/platen.db)")
}

func addAddressFlags(flags *pflag.FlagSet, c *config.Config) {
	flags.StringVar(&c.Listen, "listen", config.DefaultListen, "`address` to listen on")
	flags.StringVar(&c.BaseURL, "base-url", "", "public `URL` that links and exports are built from (default http://LISTEN)")
}

func addServerFlags(flags *pflag.FlagSet, c *config.Config) {
	addDatabaseFlags(flags, c)
	addAddressFlags(flags, c)

	flags.StringVar(&c.AdminEmail, "admin-email", "", "`address` of whoever runs this installation")
	flags.StringVar(&c.Storage, "storage", "", "`location` of the archive: a folder or s3://BUCKET/PREFIX (default DATA/archive)")
	flags.StringVar(&c.S3.Endpoint, "s3-endpoint", "", "`URL` of the S3 server (default Amazon S3)")
	flags.StringVar(&c.S3.AccessKey, "s3-access-key", "", "S3 access `key`")
	flags.StringVar(&c.S3.SecretKey, "s3-secret-key", "", "S3 secret `key`; safer as PLATEN_S3_SECRET_KEY")
	flags.StringVar(&c.S3.Region, "s3-region", "", "S3 `region`")

	flags.StringArrayVar(&c.Replicas, "replica", nil, "`location` of a further copy of the archive: a folder or s3://BUCKET/PREFIX; may be repeated")
	flags.StringVar(&c.ReplicaS3.Endpoint, "replica-s3-endpoint", "", "`URL` of the replicas' S3 server, if it is another than --s3-endpoint")
	flags.StringVar(&c.ReplicaS3.AccessKey, "replica-s3-access-key", "", "its access `key`")
	flags.StringVar(&c.ReplicaS3.SecretKey, "replica-s3-secret-key", "", "its secret `key`; safer as PLATEN_REPLICA_S3_SECRET_KEY")
	flags.StringVar(&c.ReplicaS3.Region, "replica-s3-region", "", "its `region`")

	flags.DurationVar(&c.AuditEvery, "audit-every", config.DefaultAuditEvery, "`time` after which each stored object is read again; 0 for never")
	flags.Float64Var(&c.AuditRate, "audit-rate", config.DefaultAuditRate, "`MB` a second that the scheduled audit may read; 0 for no limit")

	flags.DurationVar(&c.StopGrace, "stop-grace", config.DefaultStopGrace, "`time` that running requests, and then jobs, get to finish after a signal")
	flags.StringSliceVar(&c.TrustedProxies, "trusted-proxy", nil, "`addresses` or networks of proxies whose X-Forwarded-For is believed")
	flags.StringVar(&c.MetricsListen, "metrics-listen", "", "`address` of its own for /metrics, such as 127.0.0.1:9464 (default none)")
	flags.StringVar(&c.LogFormat, "log-format", "text", "`format` of the log: text or json")
	flags.BoolVar(&c.LogRequests, "log-requests", false, "log a line for each request")

	flags.IntVar(&c.OAIPageSize, "oai-page-size", config.DefaultOAIPageSize, "`number` of records in one OAI-PMH response")
	flags.StringVar(&c.OAIIdentifier, "oai-identifier", "", "domain `name` in OAI identifiers, fixed by the first publication (default the base URL's)")

	flags.StringVar(&c.OpenID.Issuer, "oidc-issuer", "", "`URL` of an OpenID Connect provider that staff may sign in through")
	flags.StringVar(&c.OpenID.ClientID, "oidc-client-id", "", "Platen's client `id` there")
	flags.StringVar(&c.OpenID.ClientSecret, "oidc-client-secret", "", "its `secret`; safer as PLATEN_OIDC_CLIENT_SECRET")

	flags.StringVar(&c.HotFolder, "hot-folder", "", "`folder` whose subfolders, named after collections, are watched for deliveries")
	flags.DurationVar(&c.HotFolderQuiet, "hot-folder-quiet", config.DefaultHotFolderQuiet, "`time` for which files there must not change")
	flags.StringVar(&c.HotFolderGrouping, "hot-folder-grouping", "", "`pattern` by which file names there form items, such as {item}_{page}")

	flags.StringVar(&c.Clamd, "clamd", "", "`address` of a clamd that checks every delivered file: tcp://HOST:PORT, or the path of its socket")
}

// remote holds the flags of a command that is a client of a server.
type remote struct{ url, token string }

func (r *remote) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&r.url, "url", "http://"+config.DefaultListen, "`URL` of the server")
	cmd.Flags().StringVar(&r.token, "token", "", "API `token`; safer as PLATEN_TOKEN")
}

// withServer makes a command's work from a function that needs a client.
func (r *remote) withServer(do func(cmd *cobra.Command, server *client.Client, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		server, err := client.New(r.url, r.token)
		if err != nil {
			return misuse("--url: %v", err)
		}

		return do(cmd, server, args)
	}
}

// command returns a client command with the flags that reach the server.
func (r *remote) command(use, summary string, args cobra.PositionalArgs, do func(*cobra.Command, *client.Client, []string) error) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: summary, Args: args, RunE: r.withServer(do)}
	r.addFlags(cmd)

	return cmd
}

func require(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
}

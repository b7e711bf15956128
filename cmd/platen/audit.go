package main

import (
	"context"
	"io"
	"net/http"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/preservation/record"
	"platen/workflow"
)

func auditCommand() *cobra.Command {
	var (
		request api.AuditRequest
		asJSON  bool
	)

	cmd := serverCommand("audit", "Check every stored byte now, in the archive and its replicas", cobra.NoArgs,
		func(cmd *cobra.Command, server *client.Client, _ []string) error {
			audit, err := awaitAudit(cmd.Context(), server, request)
			if err != nil {
				return err
			}

			if !asJSON {
				printAudit(cmd.OutOrStdout(), audit)
			} else if err := printJSON(cmd.OutOrStdout(), audit); err != nil {
				return err
			}

			return reportedIf(len(audit.Damaged)+len(audit.Outages) > 0)
		})

	cmd.Long = cmd.Short + ".\n\nThe exit status is 1 while damage remains, or if a store could not be reached.\n" +
		"The audit goes on if this command is stopped."
	cmd.Flags().BoolVar(&request.Repair, "repair", false, "mend what is found from a verified copy, and keep the damaged bytes aside")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}

func awaitAudit(ctx context.Context, server *client.Client, request api.AuditRequest) (audit record.Audit, _ error) {
	start := time.Now()

	if err := server.Call(ctx, http.MethodPost, "/audits", request, &audit); err != nil {
		return audit, err
	}

	for audit.FinishedAt.IsZero() {
		select {
		case <-ctx.Done():
			return audit, ctx.Err()
		case <-time.After(min(10*time.Millisecond+time.Since(start)/50, 2*time.Second)):
		}

		id := audit.ID
		audit = record.Audit{}

		if err := server.Call(ctx, http.MethodGet, "/audits/"+id, nil, &audit); err != nil {
			return audit, err
		}
	}

	return audit, nil
}

func printAudit(w io.Writer, audit record.Audit) {
	for _, r := range audit.Repaired {
		printDamage(w, "Repaired", r.Damage)
	}

	for _, d := range audit.Damaged {
		printDamage(w, "Damaged", d)
	}

	for _, outage := range audit.Outages {
		printf(w, "Not checked: %s: %s\n", printable(outage.Store), printable(outage.Cause))
	}

	printf(w, "Checked %s (%s): %d damaged, %d repaired.\n",
		count(int(audit.Checked), "file"), humanize.Bytes(uint64(audit.Bytes)), len(audit.Damaged), len(audit.Repaired))

	if len(audit.Damaged) > 0 && !audit.Repair {
		printf(w, "Run “platen audit --repair” to mend what a good copy exists of.\n")
	}
}

func printDamage(w io.Writer, verdict string, d record.Damage) {
	name := d.Name
	if d.Object != "" {
		name += " of " + string(d.Object)
	}

	printf(w, "%s: %s\n", verdict, printable(name+" in "+d.Store+": "+d.Detail))
}

func fixityCommand() *cobra.Command {
	var asJSON bool

	cmd := serverCommand("fixity", "Show the lag of the archive, its stores, and any known damage", cobra.NoArgs,
		func(cmd *cobra.Command, server *client.Client, _ []string) error {
			var fixity workflow.Fixity

			err := server.Call(cmd.Context(), http.MethodGet, "/fixity", nil, &fixity)
			if err != nil {
				return err
			}

			if asJSON {
				err = printJSON(cmd.OutOrStdout(), fixity)
			} else {
				err = printFixity(cmd.OutOrStdout(), fixity)
			}

			if err != nil {
				return err
			}

			return reportedIf(!fixity.Sound())
		})

	cmd.Long = cmd.Short + ".\n\nIt reads no store. The exit status is 1 while there is damage or an outage, so a monitor can run it."
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}

func printFixity(w io.Writer, fixity workflow.Fixity) error {
	number := func(n int64) string { return strconv.FormatInt(n, 10) }
	rows := [][]string{{"STORE", "ROLE", "OBJECTS", "TO COPY", "UNCHECKED", "OLDEST CHECK", "DAMAGED"}}

	for _, s := range fixity.Stores {
		oldest := "-"
		if !s.OldestCheck.IsZero() {
			oldest = s.OldestCheck.Local().Format(time.DateTime)
		}

		rows = append(rows, []string{s.Name, s.Role, number(s.Objects), number(s.Behind), number(s.Unchecked), oldest, number(s.Damaged)})
	}

	if err := printTable(w, rows); err != nil {
		return err
	}

	if fixity.Waiting > 0 {
		printf(w, "Waiting for the archive: %s, since %s.\n", count(int(fixity.Waiting), "object"), fixity.WaitingSince.Local().Format(time.DateTime))
	}

	for _, s := range fixity.Stores {
		if s.Outage != "" {
			printf(w, "Out of reach since %s: %s\n", s.OutageSince.Local().Format(time.DateTime), printable(s.Name+": "+s.Outage))
		}
	}

	for _, d := range fixity.Damaged {
		printDamage(w, "Damaged", d)
	}

	return nil
}

func replicaCommand() *cobra.Command {
	reset := serverCommand("reset STORE", "Forget what a replica holds; one that is in use is then filled anew", cobra.ExactArgs(1),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			var fixity workflow.Fixity
			if err := server.Call(cmd.Context(), http.MethodPost, "/fixity/reset", api.ReplicaReset{Store: args[0]}, &fixity); err != nil {
				return err
			}

			return printFixity(cmd.OutOrStdout(), fixity)
		})
	reset.Long = reset.Short + ".\n\nName it as “platen fixity” does. Nothing in the store is removed."

	return group("replica", "Look after the further stores", reset)
}

package main

import (
	"net"
	"net/mail"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"platen/ingest"
	"platen/internal/blob"
	"platen/internal/clamd"
	"platen/internal/config"
	"platen/preservation/profile"
	"platen/workflow"
)

const maxOAIPageSize = 5000

var emailDomain = regexp.MustCompile(`@\S+\.\S+$`)

func checkServerFlags(c config.Config) error {
	if _, _, err := net.SplitHostPort(c.Listen); err != nil {
		return misuse("--listen %q is not an address such as %s", c.Listen, config.DefaultListen)
	}

	if _, err := c.PublicURL(); err != nil {
		return usageError{err}
	}

	if c.StopGrace < 0 {
		return misuse("--stop-grace cannot be negative")
	}

	if c.OAIPageSize < 1 || c.OAIPageSize > maxOAIPageSize {
		return misuse("--oai-page-size must be from 1 to %d", maxOAIPageSize)
	}

	if err := workflow.CheckRepositoryID(c.OAIIdentifier); c.OAIIdentifier != "" && err != nil {
		return misuse("--oai-identifier: %v", err)
	}

	if _, err := clamd.New(c.Clamd); c.Clamd != "" && err != nil {
		return misuse("--clamd: %v", err)
	}

	// OAI-PMH takes a bare address with a dot in its domain.
	parsed, err := mail.ParseAddress(c.AdminEmail)
	if c.AdminEmail != "" && (err != nil || parsed.Address != c.AdminEmail || !emailDomain.MatchString(c.AdminEmail)) {
		return misuse("--admin-email %q is not an email address", c.AdminEmail)
	}

	_, isURL := profile.WebURL(c.OpenID.Issuer)
	if c.OpenID != (config.OpenID{}) && (!isURL || c.OpenID.ClientID == "") {
		return misuse("OpenID Connect needs --oidc-issuer, a URL, and --oidc-client-id")
	}

	if err := checkMonitoringFlags(c); err != nil {
		return err
	}

	if err := checkStoreFlags(c); err != nil {
		return err
	}

	return checkHotFolder(c)
}

func checkHotFolder(c config.Config) error {
	if _, err := ingest.ParseGrouping(c.HotFolderGrouping); err != nil {
		return misuse("--hot-folder-grouping: %v", err)
	}

	if c.HotFolder == "" {
		return nil
	}

	if info, err := os.Stat(c.HotFolder); err != nil || !info.IsDir() {
		return misuse("--hot-folder %q is not a folder; make it, or mount it", c.HotFolder)
	}

	// What is delivered from it is removed, so it must not hold Platen's own files.
	hot, _ := filepath.Abs(c.HotFolder)

	for _, own := range append([]string{c.Data, c.StorageLocation()}, c.Replicas...) {
		whole, _ := filepath.Abs(own)
		if within, err := filepath.Rel(hot, whole); err == nil && filepath.IsLocal(within) && !strings.Contains(own, "://") {
			return misuse("--hot-folder %q holds %s; choose a folder of its own", c.HotFolder, own)
		}
	}

	return nil
}

func checkStoreFlags(c config.Config) error {
	if c.AuditEvery < 0 || !(c.AuditRate >= 0) {
		return misuse("--audit-every and --audit-rate cannot be negative")
	}

	// A copy inside another would be taken for stray files there, and would be lost with it.
	within := func(inner, outer string) bool {
		inner, innerHost, _ := strings.Cut(filepath.ToSlash(inner), " at ")
		outer, outerHost, _ := strings.Cut(filepath.ToSlash(outer), " at ")

		return innerHost == outerHost && strings.HasPrefix(inner+"/", outer+"/")
	}

	names := []string{blob.Name(c.StorageLocation(), c.S3)}

	for _, location := range c.Replicas {
		if err := blob.CheckLocation(location, c.ReplicaOptions()); err != nil {
			return misuse("--replica %q: %v", location, err)
		}

		name := blob.Name(location, c.ReplicaOptions())

		for _, other := range names {
			if within(name, other) || within(other, name) || sameFile(name, other) {
				return misuse("--replica %q overlaps with %s; give each copy a place of its own", location, other)
			}
		}

		names = append(names, name)
	}

	return nil
}

func checkMonitoringFlags(c config.Config) error {
	if c.LogFormat != "text" && c.LogFormat != "json" {
		return misuse("--log-format %q is not a format; choose text or json", c.LogFormat)
	}

	if _, _, err := net.SplitHostPort(c.MetricsListen); c.MetricsListen != "" && err != nil {
		return misuse("--metrics-listen %q is not an address such as 127.0.0.1:9464", c.MetricsListen)
	}

	for _, proxy := range c.TrustedProxies {
		if _, _, err := net.ParseCIDR(proxy); err != nil && net.ParseIP(proxy) == nil {
			return misuse("--trusted-proxy %q is neither an address nor a network such as 10.0.0.0/8", proxy)
		}
	}

	return nil
}

package webhook

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"strconv"
	"syscall"
)

const maxURL = 2000

var errNotWeb = fmt.Errorf("a receiver's address starts with http:// or https:// and has at most %d characters", maxURL)

// thisNetwork is the IPv4 block whose addresses name no host (RFC 1122, 3.2.1.3).
var thisNetwork = netip.MustParsePrefix("0.0.0.0/8")

// CheckURL says why messages cannot be sent to an address, or returns nil. It
// looks no name up: what a name stands for is checked at each connection.
func CheckURL(address string) error {
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || len(address) > maxURL {
		return errNotWeb
	}

	if port, err := strconv.ParseUint(u.Port(), 10, 16); u.Port() != "" && (err != nil || port == 0) {
		return errors.New("a port is a number from 1 to 65535")
	}

	if literal, err := netip.ParseAddr(u.Hostname()); err == nil {
		return checkAddress(literal)
	}

	return nil
}

// checkAddress allows loopback and private networks, where a library's own
// systems are. Link-local addresses are where a cloud keeps a machine's credentials.
func checkAddress(address netip.Addr) error {
	switch plain := address.Unmap().WithZone(""); {
	case plain.IsLinkLocalUnicast():
		return fmt.Errorf("%s is a link-local address, which cannot be a receiver", plain)
	case plain.IsUnspecified(), plain.IsMulticast(), thisNetwork.Contains(plain):
		return fmt.Errorf("%s is not the address of a host", plain)
	default:
		return nil
	}
}

// checkDial runs after a name has been resolved and before anything is sent.
func checkDial(_, address string, _ syscall.RawConn) error {
	resolved, err := netip.ParseAddrPort(address)
	if err != nil {
		return err
	}

	return checkAddress(resolved.Addr())
}

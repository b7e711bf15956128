package webhook

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"platen/internal/testbed"
)

// The example that the Standard Webhooks libraries test against.
func TestTheSignatureIsThatOfTheSpecification(t *testing.T) {
	m := Message{ID: "msg_p5jXN8AQM9LWM0D4loKWxJek", Body: []byte(`{"test": 2432232314}`)}

	signature, err := m.Signature("whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", time.Unix(1614265330, 0))
	testbed.OK(t, err)
	testbed.Equal(t, "signature", signature, "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=")
}

func TestASecretHasTheSpecifiedForm(t *testing.T) {
	testbed.OK(t, CheckSecret(NewSecret()))

	for _, secret := range []string{"", "hunter2", "whsec_c2hvcnQ=", strings.Repeat("A", 32), "whsec_" + strings.Repeat("A", 88), "whsec_!"} {
		if CheckSecret(secret) == nil {
			t.Errorf("%q passes for a secret", secret)
		}
	}
}

// Nothing here connects: both checks only read the text that they are given.
func TestLinkLocalAndUnspecifiedAddressesAreRefused(t *testing.T) {
	for host, allowed := range map[string]bool{
		"127.0.0.1": true, "::1": true, "10.1.2.3": true, "192.0.2.7": true, "2001:db8::1": true,
		"169.254.7.7": false, "::ffff:169.254.7.7": false, "fe80::1": false, "fe80::1%eth0": false,
		"0.0.0.0": false, "0.1.2.3": false, "::": false, "::ffff:0.0.0.0": false, "224.0.0.1": false,
	} {
		address := net.JoinHostPort(host, "80")

		testbed.Equal(t, "saving "+host, CheckURL("http://"+strings.ReplaceAll(address, "%", "%25")+"/hook") == nil, allowed)
		testbed.Equal(t, "dialling "+host, checkDial("tcp", address, nil) == nil, allowed)
	}
}

func TestOnlyWebAddressesAreTaken(t *testing.T) {
	testbed.OK(t, CheckURL("HTTPS://example.org:8443/hook?key=1"))

	for _, address := range []string{"", "example.org", "ftp://example.org", "http:///x", "http://example.org:99999", "http://a b"} {
		if CheckURL(address) == nil {
			t.Errorf("%q passes for an address", address)
		}
	}
}

func TestAnAttemptEndsWhateverTheReceiverDoes(t *testing.T) {
	var followed atomic.Bool

	released := make(chan struct{})
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/moved":
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		case "/elsewhere":
			followed.Store(true)
		case "/endless":
			for err := error(nil); err == nil; {
				_, err = w.Write(make([]byte, 4096))
			}
		case "/silent":
			<-released
		}
	}))
	defer receiver.Close()
	defer close(released)

	send := func(ctx context.Context, path string) string {
		if _, err := (Message{ID: "msg_1"}).Send(ctx, receiver.URL+path, NewSecret()); err != nil {
			return err.Error()
		}

		return ""
	}

	testbed.Equal(t, "an endless answer", send(t.Context(), "/endless"), "")

	if got := send(t.Context(), "/moved"); !strings.Contains(got, "redirects are not followed") || followed.Load() {
		t.Errorf("a redirect: %q", got)
	}

	impatient, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()

	if got := send(impatient, "/silent?key=SECRET"); !strings.Contains(got, "no answer") || strings.Contains(got, "SECRET") {
		t.Errorf("silence: %q", got)
	}
}

// Package webhook signs and sends messages as the Standard Webhooks
// specification describes. It knows nothing of what they say, or of when to try again.
package webhook

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

// Timeout is how long a receiver has to answer.
const Timeout = 15 * time.Second

const (
	secretPrefix = "whsec_"

	// The specification's bounds on a key, in bytes.
	shortestKey = 24
	longestKey  = 64

	// maxAnswer is as much of an answer as is read, so that its connection can be used again.
	maxAnswer = 64 << 10
)

// client uses no proxy, which would hide from the dialer where a message goes.
var client = &http.Client{
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	Transport: &http.Transport{
		DialContext:            (&net.Dialer{Control: checkDial}).DialContext,
		IdleConnTimeout:        30 * time.Second,
		MaxResponseHeaderBytes: maxAnswer,
		DisableCompression:     true,
	},
}

// NewSecret returns a random secret.
func NewSecret() string {
	key := make([]byte, sha256.Size)
	_, _ = rand.Read(key)

	return secretPrefix + base64.StdEncoding.EncodeToString(key)
}

// CheckSecret says why a text cannot serve as a secret, or returns nil.
func CheckSecret(secret string) error {
	_, err := keyOf(secret)

	return err
}

func keyOf(secret string) ([]byte, error) {
	encoded, prefixed := strings.CutPrefix(secret, secretPrefix)

	key, err := base64.StdEncoding.DecodeString(encoded)
	if !prefixed || err != nil || len(key) < shortestKey || len(key) > longestKey {
		return nil, fmt.Errorf("a secret is %s followed by %d to %d random bytes in base64; leave it out to have one made",
			secretPrefix, shortestKey, longestKey)
	}

	return key, nil
}

// Message is one event. Its ID stays the same however often it is sent.
type Message struct {
	ID   string
	Body []byte
}

// Signature returns the value of the webhook-signature header for an attempt at a given time.
func (m Message) Signature(secret string, at time.Time) (string, error) {
	key, err := keyOf(secret)
	if err != nil {
		return "", err
	}

	mac := hmac.New(sha256.New, key)
	_, _ = fmt.Fprintf(mac, "%s.%d.%s", m.ID, at.Unix(), m.Body)

	return "v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil)), nil
}

// Send makes one attempt, and returns the receiver's status if it answered.
// An error never holds the address, which may have a key in it.
func (m Message) Send(ctx context.Context, address, secret string) (status int, _ error) {
	ctx, cancel := context.WithTimeoutCause(ctx, Timeout, fmt.Errorf("it took more than %s", Timeout))
	defer cancel()

	now := time.Now()

	signature, err := m.Signature(secret, now)
	if err != nil {
		return 0, err
	}

	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(m.Body))
	if err != nil {
		return 0, errNotWeb
	}

	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "Platen")
	request.Header.Set("Webhook-Id", m.ID)
	request.Header.Set("Webhook-Timestamp", strconv.FormatInt(now.Unix(), 10))
	request.Header.Set("Webhook-Signature", signature)

	response, err := client.Do(request)
	if err != nil {
		if wrapped, ok := errors.AsType[*url.Error](err); ok {
			err = wrapped.Err
		}

		return 0, fmt.Errorf("no answer from the receiver: %w", err)
	}
	defer func() { _ = response.Body.Close() }()

	_, _ = io.CopyN(io.Discard, response.Body, maxAnswer)

	return response.StatusCode, failureOf(response.StatusCode)
}

func failureOf(status int) error {
	switch status / 100 {
	case 2:
		return nil
	case 3:
		return fmt.Errorf("the receiver answered %d, and redirects are not followed; set the webhook to the new address", status)
	default:
		return errors.New(strings.TrimSpace(fmt.Sprintf("the receiver answered %d %s", status, http.StatusText(status))))
	}
}

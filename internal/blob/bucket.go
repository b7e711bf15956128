package blob

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
)

const (
	// An upload holds one part in memory, and S3 allows 10,000 parts.
	partSize        = 8 << 20
	unknownPartSize = 32 << 20
	maxParts        = 10_000

	// maxSingleCopy is the most that S3 copies in one request.
	maxSingleCopy = 5 << 30
)

// S3Options says how to reach an S3-compatible server. Only these credentials
// are used: none are looked up in files or instance metadata.
type S3Options struct {
	Endpoint  string // a URL; Amazon S3 when empty
	AccessKey string
	SecretKey string
	Region    string
}

func (o S3Options) endpoint() (*url.URL, error) {
	endpoint, err := url.Parse(cmp.Or(o.Endpoint, "https://s3.amazonaws.com"))
	if err != nil || endpoint.Host == "" || (endpoint.Scheme != "http" && endpoint.Scheme != "https") {
		return nil, fmt.Errorf("--s3-endpoint %q is not a URL such as https://s3.example.org", o.Endpoint)
	}

	if o.AccessKey == "" || o.SecretKey == "" {
		return nil, errors.New("S3 storage needs --s3-access-key and --s3-secret-key")
	}

	return endpoint, nil
}

type bucket struct {
	client *minio.Client
	name   string
	prefix string
	shown  string
}

func openBucket(ctx context.Context, location string, options S3Options) (*bucket, error) {
	name, prefix, _ := strings.Cut(location, "/")

	endpoint, err := options.endpoint()
	if err != nil {
		return nil, err
	}

	client, err := minio.New(endpoint.Host, &minio.Options{
		Creds:      credentials.NewStaticV4(options.AccessKey, options.SecretKey, ""),
		Secure:     endpoint.Scheme == "https",
		Region:     options.Region,
		MaxRetries: 3,
	})
	if err != nil {
		return nil, fmt.Errorf("--s3-endpoint %s: %w", endpoint.Host, err)
	}

	b := &bucket{client: client, name: name, prefix: strings.Trim(prefix, "/"), shown: Name("s3://"+location, options)}
	if err := b.create(ctx, options.Region); err != nil {
		return nil, fmt.Errorf("the bucket %q at %s cannot be used: %w", name, endpoint.Host, err)
	}

	return b, nil
}

func (b *bucket) create(ctx context.Context, region string) error {
	if exists, err := b.client.BucketExists(ctx, b.name); exists || err != nil {
		return err
	}

	err := b.client.MakeBucket(ctx, b.name, minio.MakeBucketOptions{Region: region})
	if minio.ToErrorResponse(err).Code == minio.BucketAlreadyOwnedByYou {
		return nil
	}

	return err
}

func (b *bucket) String() string { return b.shown }

func (b *bucket) key(key string) string { return path.Join(b.prefix, key) }

// explain names the key, and gives a missing one the error that a folder gives.
func (b *bucket) explain(key string, err error) error {
	switch {
	case err == nil:
		return nil
	case slices.Contains([]string{minio.NoSuchKey, minio.NoSuchUpload}, minio.ToErrorResponse(err).Code):
		return fmt.Errorf("%s in %s: %w", key, b, fs.ErrNotExist)
	default:
		return fmt.Errorf("%s in %s: %w", key, b, err)
	}
}

func (b *bucket) Put(ctx context.Context, key string, r io.Reader, size int64) error {
	if err := checkKey(key); err != nil {
		return err
	}

	options := minio.PutObjectOptions{PartSize: unknownPartSize, ContentType: "application/octet-stream", SendContentMd5: true}
	if size >= 0 {
		options.PartSize = uint64(max(partSize, size/maxParts+1))
	}

	// minio-go takes a source that breaks off for one that has ended, so it must not see that error.
	source := &watchedReader{r: r, size: size}

	// The context of an upload in parts outlives the request, so that a broken one's parts are still removed.
	if size < 0 || size >= partSize {
		ctx = context.WithoutCancel(ctx)
	}

	_, err := b.client.PutObject(ctx, b.name, b.key(key), source, size, options)

	return cmp.Or(source.err, b.explain(key, err))
}

var errSourceFailed = errors.New("the source of the upload failed")

// watchedReader remembers why its source failed, and counts an early end as a failure.
type watchedReader struct {
	r          io.Reader
	size, read int64
	err        error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.r.Read(p)
	w.read += int64(n)

	if errors.Is(err, io.EOF) && w.read < w.size {
		err = fmt.Errorf("%d bytes were announced and %d came: %w", w.size, w.read, io.ErrUnexpectedEOF)
	}

	if err != nil && !errors.Is(err, io.EOF) {
		w.err = err

		return 0, errSourceFailed
	}

	return n, err
}

func (b *bucket) Open(ctx context.Context, key string) (Object, error) {
	if err := checkKey(key); err != nil {
		return nil, err
	}

	info, err := b.client.StatObject(ctx, b.name, b.key(key), minio.StatObjectOptions{})
	if err != nil {
		return nil, b.explain(key, err)
	}

	return &remote{size: info.Size, get: func(from, to int64) (io.ReadCloser, error) {
		var options minio.GetObjectOptions
		if err := options.SetRange(from, to-1); err != nil {
			return nil, err
		}

		body, _, _, err := b.core().GetObject(ctx, b.name, b.key(key), options)

		return body, b.explain(key, err)
	}}, nil
}

func (b *bucket) Copy(ctx context.Context, dst, src string) error {
	if err := cmp.Or(checkKey(dst), checkKey(src)); err != nil {
		return err
	}

	info, err := b.client.StatObject(ctx, b.name, b.key(src), minio.StatObjectOptions{})
	if err != nil {
		return b.explain(src, err)
	}

	to := minio.CopyDestOptions{Bucket: b.name, Object: b.key(dst)}
	from := minio.CopySrcOptions{Bucket: b.name, Object: b.key(src)}

	if info.Size > maxSingleCopy {
		_, err = b.client.ComposeObject(ctx, to, from)
	} else {
		_, err = b.client.CopyObject(ctx, to, from)
	}

	return b.explain(dst, err)
}

func (b *bucket) Fetch(ctx context.Context, key, path string) error {
	return fetchByCopy(ctx, b, key, path)
}

func (b *bucket) List(ctx context.Context, dir string) ([]Entry, error) {
	var entries []Entry

	err := b.each(ctx, dir, false, func(name string, size int64) error {
		if folder, isDir := strings.CutSuffix(name, "/"); isDir {
			entries = append(entries, Entry{Name: folder, IsDir: true})
		} else {
			entries = append(entries, Entry{Name: name, Size: size})
		}

		return nil
	})
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })

	return entries, err
}

func (b *bucket) Walk(ctx context.Context, dir string, visit func(name string, size int64) error) error {
	return b.each(ctx, dir, true, func(name string, size int64) error {
		if strings.HasSuffix(name, "/") {
			return nil // some tools mark folders so
		}

		return visit(name, size)
	})
}

func (b *bucket) Prune(string) {}

// each calls visit with the names under dir, relative to it.
func (b *bucket) each(ctx context.Context, dir string, deep bool, visit func(name string, size int64) error) error {
	if err := checkKey(dir); err != nil {
		return err
	}

	prefix := b.key(dir) + "/"
	if prefix == "./" {
		prefix = ""
	}

	for info := range b.client.ListObjectsIter(ctx, b.name, minio.ListObjectsOptions{Prefix: prefix, Recursive: deep}) {
		if info.Err != nil {
			return b.explain(dir, info.Err)
		}

		if name := strings.TrimPrefix(info.Key, prefix); name != "" {
			if err := visit(name, info.Size); err != nil {
				return err
			}
		}
	}

	// The listing ends without an error when its context does.
	return ctx.Err()
}

func (b *bucket) Delete(ctx context.Context, key string) error {
	if err := checkKey(key); err != nil {
		return err
	}

	return unlessMissing(b.explain(key, b.client.RemoveObject(ctx, b.name, b.key(key), minio.RemoveObjectOptions{})))
}

func (b *bucket) DeleteAll(ctx context.Context, dir string) error {
	return b.each(ctx, dir, true, func(name string, _ int64) error { return b.Delete(ctx, path.Join(dir, name)) })
}

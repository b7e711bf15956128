//go:build linux && (amd64 || arm64) && !static

package libvips

import (
	"errors"
	"runtime"
	"strings"
	"unsafe"

	"github.com/ebitengine/purego"
)

// Supported says whether Load can succeed in this build.
const Supported = true

// pointer is to memory that the library owns.
type pointer = unsafe.Pointer

// Library is the loaded libvips. It runs one operation at a time.
type Library struct {
	functions

	colours colours
}

// functions are named as in C, less the prefix. A last pointer that has no name ends a list of options.
type functions struct {
	init            func(program string) int32
	cacheSetMax     func(operations int32)
	errorBuffer     func() string
	errorClear      func()
	trackedGetFiles func() int32

	operationNew                func(name string) pointer
	objectSetArgumentFromString func(object pointer, name, value string) int32
	callArgv                    func(operation pointer, argc int32, argv []*byte) int32
	objectUnrefOutputs          func(object pointer)

	imageNew               func() pointer
	imageNewFromFile       func(name, option string, value int32, _ pointer) pointer
	imageNewFromMemoryCopy func(data []byte, size uintptr, width, height, bands, format int32) pointer
	imageGetTypeof         func(image pointer, field string) uintptr
	imageGetInt            func(image pointer, field string, value *int32) int32
	imageGetBlob           func(image pointer, field string, data *pointer, size *uintptr) int32
	imageSetBlobCopy       func(image pointer, field string, data []byte, size uintptr)
	imageRemove            func(image pointer, field string) int32
	imageGetXres           func(image pointer) float64
	imageGetYres           func(image pointer) float64
	imageInitFields        func(image pointer, width, height, bands, format, coding, interpretation int32, xres, yres float64)
	imagePipelinev         func(image pointer, style int32, from pointer, _ pointer) int32
	imageGenerate          func(image pointer, start, generate, stop uintptr, a, b pointer) int32
	imageWriteToFile       func(image pointer, name string, _ pointer) int32
	imageWriteToMemory     func(image pointer, size *uintptr) pointer
	iccTransform           func(in pointer, out *pointer, profile, option string, value int32, _ pointer) int32
	objectGetType          func() uintptr

	unref     func(object pointer)
	free      func(memory pointer)
	typeQuery func(kind uintptr, answer *typeAnswer)

	// These are handed to the library, or called too often to go through reflection.
	startOne, stopOne, regionPrepare uintptr
}

// Load opens the library and starts it. program is the path of the vips command, by which it finds its modules.
func Load(program string) (*Library, error) {
	handle, err := purego.Dlopen(Name, purego.RTLD_NOW|purego.RTLD_GLOBAL)
	if err != nil {
		return nil, err
	}

	l := &Library{}

	for name, target := range map[string]any{
		"vips_init": &l.init, "vips_cache_set_max": &l.cacheSetMax, "vips_error_buffer": &l.errorBuffer, "vips_error_clear": &l.errorClear,
		"vips_tracked_get_files": &l.trackedGetFiles, "vips_operation_new": &l.operationNew, "vips_call_argv": &l.callArgv,
		"vips_object_set_argument_from_string": &l.objectSetArgumentFromString, "vips_object_unref_outputs": &l.objectUnrefOutputs,
		"vips_image_new": &l.imageNew, "vips_image_new_from_file": &l.imageNewFromFile, "vips_image_new_from_memory_copy": &l.imageNewFromMemoryCopy,
		"vips_image_get_typeof": &l.imageGetTypeof, "vips_image_get_int": &l.imageGetInt, "vips_image_get_blob": &l.imageGetBlob,
		"vips_image_set_blob_copy": &l.imageSetBlobCopy, "vips_image_remove": &l.imageRemove, "vips_image_init_fields": &l.imageInitFields,
		"vips_image_get_xres": &l.imageGetXres, "vips_image_get_yres": &l.imageGetYres, "vips_image_pipelinev": &l.imagePipelinev,
		"vips_image_generate": &l.imageGenerate, "vips_image_write_to_file": &l.imageWriteToFile, "vips_image_write_to_memory": &l.imageWriteToMemory,
		"vips_icc_transform": &l.iccTransform, "vips_object_get_type": &l.objectGetType,
		"vips_start_one": &l.startOne, "vips_stop_one": &l.stopOne, "vips_region_prepare": &l.regionPrepare,
		"g_object_unref": &l.unref, "g_free": &l.free, "g_type_query": &l.typeQuery,
	} {
		address, err := purego.Dlsym(handle, name)
		if err != nil {
			return nil, err
		}

		if plain, ok := target.(*uintptr); ok {
			*plain = address
		} else {
			purego.RegisterFunc(target, address)
		}
	}

	if l.init(program) != 0 {
		return nil, l.failure()
	}

	// The cache knows a file by its name, and every master has the same one.
	l.cacheSetMax(0)
	l.prepareColours()

	return l, nil
}

// Run takes the arguments of the vips command: an operation, its input, its output, and then further values and options.
func (l *Library) Run(args []string) error {
	l.errorClear()

	positional, options := splitOptions(args[1:])

	done, err := false, error(nil)
	if args[0] == "icc_transform" {
		done, err = l.transformByTable(positional, options)
	}

	if !done {
		err = l.call(args[0], positional, options)
	}

	// A decoder reports damage as it closes its file, and that must not be taken for the next file's.
	if err == nil && l.trackedGetFiles() != 0 {
		return errors.New("a file was left open")
	}

	return err
}

// splitOptions takes an option with no value for a switch.
func splitOptions(args []string) (positional []string, options map[string]string) {
	options = map[string]string{}
	last := ""

	for _, arg := range args {
		switch name, isOption := strings.CutPrefix(arg, "--"); {
		case isOption:
			options[name] = "true"
			last = name
		case last != "":
			options[last] = arg
		default:
			positional = append(positional, arg)
		}
	}

	return positional, options
}

func (l *Library) call(name string, positional []string, options map[string]string) error {
	operation := l.operationNew(name)
	if operation == nil {
		return l.failure()
	}

	defer l.unref(operation)
	defer l.objectUnrefOutputs(operation)

	for option, value := range options {
		if l.objectSetArgumentFromString(operation, option, value) != 0 {
			return l.failure()
		}
	}

	var pinner runtime.Pinner
	defer pinner.Unpin()

	argv := make([]*byte, len(positional)+1)
	for i, arg := range positional {
		argv[i] = unsafe.StringData(arg + "\x00")
		pinner.Pin(argv[i])
	}

	if l.callArgv(operation, int32(len(positional)), argv) != 0 {
		return l.failure()
	}

	return nil
}

func (l *Library) failure() error { return errors.New(strings.TrimSpace(l.errorBuffer())) }

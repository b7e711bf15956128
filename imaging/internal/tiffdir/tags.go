package tiffdir

// Tag numbers, from TIFF 6.0, Exif 2.32, XMP part 3 and GeoTIFF 1.1.
const (
	NewSubfileType      = 254
	SubfileType         = 255
	ImageWidth          = 256
	ImageLength         = 257
	BitsPerSample       = 258
	Compression         = 259
	Photometric         = 262
	Make                = 271
	Model               = 272
	StripOffsets        = 273
	Orientation         = 274
	SamplesPerPixel     = 277
	RowsPerStrip        = 278
	StripByteCounts     = 279
	XResolution         = 282
	YResolution         = 283
	PlanarConfiguration = 284
	ResolutionUnit      = 296
	Software            = 305
	DateTime            = 306
	Artist              = 315
	TileWidth           = 322
	TileLength          = 323
	TileOffsets         = 324
	TileByteCounts      = 325
	SubIFDs             = 330
	ExtraSamples        = 338
	SampleFormat        = 339
	JPEGTables          = 347
	JPEGInterchange     = 513
	YCbCrSubSampling    = 530
	XMP                 = 700
	ExifIFD             = 34665
	ICCProfile          = 34675
	GeoKeyDirectory     = 34735
	ExifVersion         = 36864
	DateTimeOriginal    = 36867
	DateTimeDigitized   = 36868
	ExifColorSpace      = 40961
	DNGVersion          = 50706
)

package org.landloom.format.tiff;

/**
 * The numbers of the TIFF tags in use, and of their coded values, under the specifications' names.
 */
final class Tag {
  static final int NEW_SUBFILE_TYPE = 254;
  static final int IMAGE_WIDTH = 256;
  static final int IMAGE_LENGTH = 257;
  static final int BITS_PER_SAMPLE = 258;
  static final int COMPRESSION = 259;
  static final int PHOTOMETRIC_INTERPRETATION = 262;
  static final int STRIP_OFFSETS = 273;
  static final int SAMPLES_PER_PIXEL = 277;
  static final int ROWS_PER_STRIP = 278;
  static final int STRIP_BYTE_COUNTS = 279;
  static final int PLANAR_CONFIGURATION = 284;
  static final int PREDICTOR = 317;
  static final int COLOR_MAP = 320;
  static final int TILE_WIDTH = 322;
  static final int TILE_LENGTH = 323;
  static final int TILE_OFFSETS = 324;
  static final int TILE_BYTE_COUNTS = 325;
  static final int EXTRA_SAMPLES = 338;
  static final int SAMPLE_FORMAT = 339;
  static final int JPEG_TABLES = 347;

  // GeoTIFF
  static final int MODEL_PIXEL_SCALE = 33_550;
  static final int MODEL_TIEPOINT = 33_922;
  static final int MODEL_TRANSFORMATION = 34_264;
  static final int GEO_KEY_DIRECTORY = 34_735;
  static final int GEO_DOUBLE_PARAMS = 34_736;
  static final int GEO_ASCII_PARAMS = 34_737;

  // GDAL
  static final int GDAL_METADATA = 42_112;
  static final int GDAL_NODATA = 42_113;
  static final int SNAP_METADATA = 65_000;

  // Values of NEW_SUBFILE_TYPE
  static final int SUBFILE_OVERVIEW = 1;
  static final int SUBFILE_MASK = 4;

  // Values of COMPRESSION
  static final int UNCOMPRESSED = 1;
  static final int LZW = 5;
  static final int JPEG = 7;
  static final int DEFLATE = 8;
  static final int PACK_BITS = 32_773;
  static final int OLD_DEFLATE = 32_946;
  static final int LERC = 34_887;
  static final int ZSTANDARD = 50_000;
  static final int WEBP = 50_001;

  // Values of PHOTOMETRIC_INTERPRETATION
  static final int BLACK_IS_ZERO = 1;
  static final int RGB = 2;
  static final int PALETTE = 3;
  static final int YCBCR = 6;

  // Values of PLANAR_CONFIGURATION: the samples of a pixel lie together, or apart
  static final int CHUNKY = 1;
  static final int PLANAR = 2;

  // Values of SAMPLE_FORMAT
  static final int UNSIGNED = 1;
  static final int SIGNED = 2;
  static final int FLOATING = 3;

  private Tag() {}
}

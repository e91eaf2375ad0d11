package org.landloom.format.tiff;

/** The numbers of the GeoKeys in use, and of their coded values, after the names of GeoTIFF 1.0. */
final class GeoKey {
  static final int MODEL_TYPE = 1024;
  static final int RASTER_TYPE = 1025;
  static final int GEOGRAPHIC_TYPE = 2048;
  static final int GEOG_CITATION = 2049;
  static final int GEODETIC_DATUM = 2050;
  static final int PRIME_MERIDIAN = 2051;
  static final int ANGULAR_UNITS = 2054;
  static final int ANGULAR_UNIT_SIZE = 2055;
  static final int ELLIPSOID = 2056;
  static final int SEMI_MAJOR_AXIS = 2057;
  static final int SEMI_MINOR_AXIS = 2058;
  static final int INV_FLATTENING = 2059;
  static final int PRIME_MERIDIAN_LONG = 2061;
  static final int TOWGS84 = 2062;
  static final int PROJECTED_CS_TYPE = 3072;
  static final int PCS_CITATION = 3073;
  static final int PROJECTION = 3074;
  static final int COORD_TRANS = 3075;
  static final int LINEAR_UNITS = 3076;
  static final int LINEAR_UNIT_SIZE = 3077;
  static final int STD_PARALLEL_1 = 3078;
  static final int STD_PARALLEL_2 = 3079;
  static final int NAT_ORIGIN_LONG = 3080;
  static final int NAT_ORIGIN_LAT = 3081;
  static final int FALSE_EASTING = 3082;
  static final int FALSE_NORTHING = 3083;
  static final int FALSE_ORIGIN_LONG = 3084;
  static final int FALSE_ORIGIN_LAT = 3085;
  static final int FALSE_ORIGIN_EASTING = 3086;
  static final int FALSE_ORIGIN_NORTHING = 3087;
  static final int CENTER_LONG = 3088;
  static final int CENTER_LAT = 3089;
  static final int CENTER_EASTING = 3090;
  static final int CENTER_NORTHING = 3091;
  static final int SCALE_AT_NAT_ORIGIN = 3092;
  static final int SCALE_AT_CENTER = 3093;
  static final int AZIMUTH_ANGLE = 3094;
  static final int STRAIGHT_VERT_POLE_LONG = 3095;
  static final int RECTIFIED_GRID_ANGLE = 3096;

  // Values of MODEL_TYPE
  static final int MODEL_PROJECTED = 1;
  static final int MODEL_GEOGRAPHIC = 2;

  // Values of RASTER_TYPE
  static final int PIXEL_IS_AREA = 1;
  static final int PIXEL_IS_POINT = 2;

  // EPSG's codes, and what stands for none
  static final int WGS84_ELLIPSOID = 7030;
  static final int GREENWICH = 8901;
  static final int METRE = 9001;
  static final int DEGREE = 9102;
  static final int DEGREE_AS_SUPPLIED = 9122;
  static final int USER_DEFINED = 32_767;

  private GeoKey() {}
}

package org.landloom.scene;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of products, and the ids made from them. */
public final class ProductName {
  /** Marks the name of a synthetic product: real orbits are numbered from 1. */
  public static final String NO_ORBIT = "_R000_";

  private static final Pattern STANDARD =
      Pattern.compile(
          "(S2[A-Z]_MSIL(?:1C|2A)_\\d{8}T\\d{6}_N\\d{4}_R\\d{3}_T\\d\\d[A-Z]{3})_\\d{8}T\\d{6}");

  private ProductName() {}

  /** Returns a file or folder name without the endings of products and images. */
  public static String of(String fileName) {
    return fileName.replaceAll(
        "(?i)(\\.SAFE)?(\\.zip|\\.tiff?|\\.jp2|\\.vrt|(\\.(img|dat|bsq|bil|bip|bin|raw))?\\.hdr|\\.tar|\\.hdf|\\.nc4?|_MTL\\.txt)?$",
        "");
  }

  /** Tells whether a name follows ESA's convention, in use since December 2016. */
  public static boolean isStandard(String name) {
    return STANDARD.matcher(name).matches();
  }

  /** Returns what a product's patch ids start with: a standard name loses its last timestamp. */
  public static String patchPrefix(String productId) {
    Matcher standard = STANDARD.matcher(productId);
    return standard.matches() ? standard.group(1) : productId;
  }
}

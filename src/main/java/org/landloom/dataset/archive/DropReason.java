package org.landloom.dataset.archive;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Locale;

/** Why a patch was not kept. A patch counts under the first reason that applies, in this order. */
public enum DropReason {
  @JsonProperty("outside_area")
  OUTSIDE_AREA("outside the area of interest"),
  @JsonProperty("no_land_cover")
  NO_LAND_COVER("no land cover"),
  @JsonProperty("little_land_cover")
  LITTLE_LAND_COVER("too little land cover"),
  @JsonProperty("unlabelled")
  UNLABELLED("no label"),
  @JsonProperty("little_labelled")
  LITTLE_LABELLED("too little labelled"),
  /** No-data in SCL counts before cloud and snow; that in a band is found only after them. */
  @JsonProperty("no_data")
  NO_DATA("no-data pixels"),
  @JsonProperty("cloud")
  CLOUD("too much cloud"),
  @JsonProperty("snow")
  SNOW("too much snow"),
  @JsonProperty("shadow")
  SHADOW("too much shadow");

  private final String description;

  DropReason(String description) {
    this.description = description;
  }

  /** Returns the name in the manifest and in SQL. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns a few words for people. */
  public String description() {
    return description;
  }
}

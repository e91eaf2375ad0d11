package org.landloom.scene.sensor;

import java.io.Serializable;
import java.util.List;

/**
 * The user's say in how scenes are read.
 *
 * @param bands name a stack's channels in order
 * @param scaling replaces that of files from no known sensor
 * @param wanted the common names that the job needs, since a Sentinel-2 product may lack others
 */
public record SensorOptions(
    List<String> bands, ScalingChoice scaling, DateList dates, boolean mask, List<String> wanted)
    implements Serializable {}

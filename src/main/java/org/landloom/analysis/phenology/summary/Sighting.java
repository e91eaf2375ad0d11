package org.landloom.analysis.phenology.summary;

import java.io.Serializable;

/** A day on which somebody saw a phenophase. */
record Sighting(double longitude, double latitude, String species, int year, double day)
    implements Serializable {}

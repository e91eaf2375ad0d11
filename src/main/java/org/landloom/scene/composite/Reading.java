package org.landloom.scene.composite;

import java.io.Serializable;
import java.util.List;
import org.landloom.grid.Frame;

/**
 * What to read from scenes, and onto which grid.
 *
 * @param bands by common name. A pixel counts only where all are valid.
 */
public record Reading(Frame frame, List<String> bands, boolean mask, boolean median)
    implements Serializable {}

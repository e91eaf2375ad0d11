package org.landloom.scene.sensor;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.landloom.scene.Scaling;

/** The user's --scale and --offset. Each replaces only its own part of a file's scaling. */
public record ScalingChoice(@Nullable Double scale, @Nullable Double offset)
    implements Serializable {
  /** Neither is given. */
  public static final ScalingChoice NONE = new ScalingChoice(null, null);

  /** Returns a scaling with the given parts replaced. */
  public Scaling over(Scaling own) {
    return new Scaling(
        requireNonNullElse(scale, own.scale()), requireNonNullElse(offset, own.offset()));
  }
}

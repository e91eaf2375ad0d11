package org.landloom.archive;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.landloom.run.Text;
import org.landloom.scene.Band;
import org.landloom.storage.Json;

/**
 * The settings that decide an archive's content. All of its products are made with the same.
 * Components are named after the keys of the settings.
 *
 * @param bands as asked for, sorted; empty for each product's spectral bands
 */
public record Recipe(
    int size,
    int stride,
    List<Band> bands,
    boolean dropNoData,
    double maxCloud,
    double maxSnow,
    double minLandCover,
    double minShare,
    double scale,
    double offset)
    implements Serializable {

  /** Says for each setting that differs what the archive has and what {@code wanted} has. */
  List<String> differences(Recipe wanted) {
    JsonNode theirs = Json.MAPPER.valueToTree(wanted);
    List<String> differences = new ArrayList<>();
    Json.MAPPER
        .valueToTree(this)
        .fields()
        .forEachRemaining(
            setting -> {
              String key = setting.getKey();
              if (!setting.getValue().equals(theirs.get(key))) {
                differences.add(
                    "%s.%s is %s there and %s here"
                        .formatted(
                            key.equals("min_share") ? "labels" : "patches",
                            key.replace('_', '-'),
                            shown(setting.getValue()),
                            shown(theirs.get(key))));
              }
            });
    return differences;
  }

  private static String shown(JsonNode value) {
    return value.isNumber() ? Text.number(value.asDouble()) : value.toString().replace("\"", "");
  }
}

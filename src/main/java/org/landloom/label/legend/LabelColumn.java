package org.landloom.label.legend;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import org.landloom.label.geometry.Coverage;

/** A column that a layer gives each footprint. Lists are sorted and never null. */
public record LabelColumn(String name, Content content) implements Serializable {
  /** What the column holds. */
  public enum Content {
    /** The share of every class that has any area, by code. */
    SHARES,
    /** The names of the classes whose share is above the threshold. */
    LABELS,
    /** The legend's groups whose classes together are above the threshold. */
    GROUPS,
    /** The ids of the polygons that have any area. */
    IDS,
    /** The codes of the classes that have any area. */
    CODES,
    /** The legend's names for the first two letters of those codes. */
    COUNTRIES
  }

  /** Returns its name and SQL type. */
  public StructField field() {
    DataType type =
        switch (content) {
          case SHARES -> DataTypes.createMapType(DataTypes.StringType, DataTypes.DoubleType, false);
          case IDS -> DataTypes.createArrayType(DataTypes.LongType, false);
          case LABELS, GROUPS, CODES, COUNTRIES ->
              DataTypes.createArrayType(DataTypes.StringType, false);
        };
    return DataTypes.createStructField(name, type, false);
  }

  /** Returns its value for what a footprint is covered by. */
  public Object value(Coverage coverage, @Nullable Legend legend, double minShare) {
    SortedMap<String, Double> shares = coverage.shares();
    return switch (content) {
      case SHARES -> shares;
      case IDS -> coverage.ids();
      case CODES -> List.copyOf(shares.keySet());
      case LABELS -> above(shares, minShare, code -> legend == null ? code : legend.nameOf(code));
      case GROUPS -> above(requireNonNull(legend).groupShares(shares), minShare, group -> group);
      case COUNTRIES ->
          above(shares, -1, code -> requireNonNull(legend).nameOf(code.substring(0, 2)));
    };
  }

  private static List<String> above(
      SortedMap<String, Double> shares, double minShare, UnaryOperator<String> name) {
    List<String> names = new ArrayList<>(shares.size());
    for (Map.Entry<String, Double> share : shares.entrySet()) {
      String own = name.apply(share.getKey());
      int place = Collections.binarySearch(names, own);
      if (share.getValue() > minShare && place < 0) {
        names.add(-place - 1, own);
      }
    }
    return names;
  }
}

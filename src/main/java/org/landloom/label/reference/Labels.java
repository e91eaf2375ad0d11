package org.landloom.label.reference;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** The label columns that one layer gives one footprint. Lists are sorted and never null. */
public sealed interface Labels extends Serializable permits CorineLabels, NutsLabels, ClassLabels {
  /** The type of a list of names. */
  DataType TEXTS = DataTypes.createArrayType(DataTypes.StringType, false);

  /** The type of a list of polygon ids. */
  DataType IDS = DataTypes.createArrayType(DataTypes.LongType, false);

  /** The type of shares by class. */
  DataType SHARES = DataTypes.createMapType(DataTypes.StringType, DataTypes.DoubleType, false);

  /** Returns the values, in the order of the columns. */
  List<Object> values();
}

package org.landloom.sql;

import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import org.apache.spark.sql.catalyst.catalog.TemporaryViewRelation;
import org.apache.spark.sql.execution.command.CreateViewCommand;

/**
 * A temporary view that has its name only while no view or table of the user's does. Spark by
 * itself would refuse the user's view, and hide the user's table.
 */
public final class FallbackView {
  private final SparkSession spark;
  private final SessionCatalog catalog;
  private final String name;
  private final TemporaryViewRelation view;

  /** Takes the session's temporary view of that name. */
  FallbackView(SparkSession spark, String name) {
    this.spark = spark;
    this.catalog = spark.sessionState().catalog();
    this.name = name;
    this.view = catalog.getRawTempView(name).get();
    if (!"in-memory".equals(spark.conf().get("spark.sql.catalogImplementation"))) {
      settle();
    }
  }

  /** Runs a statement, which may take the name or give it back. */
  Dataset<Row> sql(String statement) {
    Dataset<Row> result;
    try {
      result = spark.sql(statement);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (!isInPlace() || !wantsName(e)) {
        throw e;
      }
      catalog.dropTempView(name);
      try {
        return spark.sql(statement);
      } finally {
        restore();
      }
    }
    // Asking for a table makes Spark create its warehouse folder, so queries and views must not.
    if (result.columns().length == 0
        && StringUtils.containsIgnoreCase(statement, name)
        && !(result.queryExecution().logical() instanceof CreateViewCommand)) {
      settle();
    }
    return result;
  }

  private boolean wantsName(Exception failure) {
    return failure instanceof AnalysisException refusal
        && StringUtils.endsWith(refusal.getErrorClass(), "TABLE_OR_VIEW_ALREADY_EXISTS")
        && ("`" + name + "`").equalsIgnoreCase(refusal.getMessageParameters().get("relationName"));
  }

  private boolean isInPlace() {
    return catalog.getRawTempView(name).contains(view);
  }

  private void settle() {
    if (!catalog.tableExists(new TableIdentifier(name))) {
      restore();
    } else if (isInPlace()) {
      catalog.dropTempView(name);
    }
  }

  private void restore() {
    if (catalog.getRawTempView(name).isEmpty()) {
      catalog.createTempView(name, view, false);
    }
  }
}

"""The demo against an empty Spark SQL job, and the JMH benchmarks of the kernels."""
import os
import subprocess

from bench import HOME, LANDLOOM, run

EMPTY_JOB = """
public class Empty {
  public static void main(String[] arguments) {
    var spark = org.apache.spark.sql.SparkSession.builder().master("local[*]")
        .config("spark.ui.enabled", "false").config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1").getOrCreate();
    spark.sql("SELECT count(*) FROM range(10)").collectAsList();
    spark.stop();
  }
}"""
JAVA = ["java", f"@{HOME}/conf/jvm.options", "-Xmx2g"]


def run_demo(bench):
    source, spark = bench.work / "Empty.java", f"{HOME}/target/spark/jars/*"
    source.write_text(EMPTY_JOB)
    run("javac", "-proc:none", "-cp", spark, source)
    demo, empty, archived = bench.in_turn({
        "demo": lambda: (LANDLOOM, "demo", "--out", bench.fresh("demo")),
        "an empty Spark SQL job": lambda: (*JAVA, "-cp", f"{spark}:{bench.work}", "Empty"),
        "the same with the demo's Java options": lambda: (
            *JAVA, "-XX:TieredStopAtLevel=1", f"-XX:SharedArchiveFile={HOME}/target/landloom.jsa",
            "-cp", f"{spark}:{HOME}/target/landloom.jar:{bench.work}", "Empty")})
    bench.ratio("time over the empty job", demo / empty, at_most=2.5)
    bench.ratio("time over the empty job with the demo's options", demo / archived, at_most=2.5)


def test_classes(bench):
    """Returns the class path of the tests."""
    libraries = bench.work / "classpath.txt"
    run("mvn", "--batch-mode", "test-compile", "dependency:build-classpath", f"-Dmdep.outputFile={libraries}", cwd=HOME)
    return os.pathsep.join([f"{HOME}/target/test-classes", f"{HOME}/target/classes", libraries.read_text()])


def run_kernels(bench):
    path, results = test_classes(bench), bench.work / "kernels.txt"
    subprocess.run([*JAVA, "org.openjdk.jmh.Main", *"-f 1 -wi 3 -w 1s -i 5 -r 1s -bm avgt -tu us -foe true -rf text -rff".split(), results],
                   env={**os.environ, "CLASSPATH": path}, cwd=HOME, stdout=subprocess.DEVNULL, check=True)
    print(results.read_text(), end="")

package org.landloom.cluster;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** A real name node and data node in the test's JVM, on loopback. */
record MiniHdfs(MiniDFSCluster cluster) implements AutoCloseable {
  static MiniHdfs start(Path folder) throws IOException {
    MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(new Configuration(), folder.resolve("hdfs").toFile()).build();
    cluster.waitActive();
    return new MiniHdfs(cluster);
  }

  String root() {
    return "hdfs://127.0.0.1:" + cluster.getNameNodePort();
  }

  @Override
  public void close() {
    cluster.shutdown();
  }
}

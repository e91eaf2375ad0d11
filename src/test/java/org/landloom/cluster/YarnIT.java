package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Campaign;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

class YarnIT {
  @Test
  void clusterModeWithTheConfigShipped(@TempDir Path folder) throws IOException {
    Campaign campaign = Campaign.write(folder, 2);
    Cli.run(campaign.command(folder.resolve("embedded"))).ok();
    YarnConfiguration settings = new YarnConfiguration();
    Stream.of(
            "yarn.resourcemanager.hostname",
            "yarn.resourcemanager.bind-host",
            "yarn.nodemanager.hostname",
            "yarn.nodemanager.bind-host")
        .forEach(key -> settings.set(key, "127.0.0.1"));
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
    settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    settings.setBoolean(YarnConfiguration.NM_DISK_HEALTH_CHECK_ENABLE, false);
    settings.setInt(YarnConfiguration.RM_AM_MAX_ATTEMPTS, 1);
    try (MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1)) {
      yarn.init(settings);
      yarn.start();
      ByteArrayOutputStream site = new ByteArrayOutputStream();
      yarn.getConfig().writeXml(site);
      Path hadoop =
          Texts.write(folder.resolve("hadoop/yarn-site.xml"), site.toByteArray()).getParent();
      Texts.write(
          folder.resolve("yarn.conf"),
          """
          patches { input = ["%s"], bands = [B01], out = "%s" }
          corine.path = "%s"
          spark {
            master = yarn
            submit.deployMode = cluster
            driver { memory = 600m, bindAddress = "127.0.0.1", extraJavaOptions = "-XX:TieredStopAtLevel=1" }
            executor { memory = 600m, instances = 1, extraJavaOptions = "-XX:TieredStopAtLevel=1" }
            executorEnv { SPARK_LOCAL_IP = "127.0.0.1", JAVA_HOME = "%s" }
            yarn { jars = "local:%s/jars/*", stagingDir = "%s", appMasterEnv = ${spark.executorEnv} }
            ui.enabled = false
          }
          """
              .formatted(
                  campaign.inputs(),
                  folder.resolve("out"),
                  campaign.landCover(),
                  System.getProperty("java.home"),
                  Packaged.SPARK_HOME,
                  folder));
      // A relative name, which the driver can find only if the file was shipped.
      ProcessBuilder submit =
          new ProcessBuilder(Program.words(Packaged.SUBMIT, "patches", "--config", "yarn.conf"))
              .directory(folder.toFile());
      submit.environment().put("HADOOP_CONF_DIR", hadoop.toString());
      assertThat(Program.run(submit).ok().err()).contains("final status: SUCCEEDED");
    }
    assertThat(Campaign.content(folder.resolve("out")))
        .isEqualTo(Campaign.content(folder.resolve("embedded")));
  }
}

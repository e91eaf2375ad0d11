package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.auth.AWSStaticCredentialsProvider;
import com.amazonaws.auth.BasicAWSCredentials;
import com.amazonaws.client.builder.AwsClientBuilder;
import com.amazonaws.services.s3.AmazonS3;
import com.amazonaws.services.s3.AmazonS3ClientBuilder;
import com.amazonaws.services.s3.model.InitiateMultipartUploadRequest;
import com.amazonaws.services.s3.model.ListMultipartUploadsRequest;
import com.amazonaws.services.s3.model.MultipartUpload;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.landloom.testing.Packaged;
import org.landloom.testing.Ports;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

/** S3Proxy as a process on loopback, with one empty bucket. */
final class S3Server implements AutoCloseable {
  static final String BUCKET = "s3a://bucket";

  private final Program program;
  private final AmazonS3 client;
  private final int port = Ports.free();

  S3Server(Path folder) throws IOException {
    Path properties =
        Texts.write(
            folder.resolve("s3.properties"),
            """
            s3proxy.endpoint=http://127.0.0.1:%s
            s3proxy.authorization=aws-v2-or-v4
            s3proxy.identity=tester
            s3proxy.credential=not-a-secret
            jclouds.provider=transient
            jclouds.identity=unused
            jclouds.credential=unused
            """
                .formatted(port));
    program =
        new Program(
            new ProcessBuilder(
                Program.words(
                    Packaged.JAVA,
                    "-XX:TieredStopAtLevel=1",
                    "-jar",
                    Packaged.HOME.resolve("target/s3proxy.jar"),
                    "--properties",
                    properties)));
    Program.await("the S3 server", () -> answers() || !program.process().isAlive());
    assertThat(answers()).as(program.err()).isTrue();
    client =
        AmazonS3ClientBuilder.standard()
            .withEndpointConfiguration(
                new AwsClientBuilder.EndpointConfiguration("http://127.0.0.1:" + port, "us-east-1"))
            .withCredentials(
                new AWSStaticCredentialsProvider(new BasicAWSCredentials("tester", "not-a-secret")))
            .enablePathStyleAccess()
            .build();
    client.createBucket("bucket");
  }

  /** Starts a multipart upload and leaves it, as a killed writer does. */
  void abandonUpload(String key) {
    client.initiateMultipartUpload(new InitiateMultipartUploadRequest("bucket", key));
  }

  /** Returns the keys of the multipart uploads that are neither completed nor aborted. */
  List<String> unfinishedUploads() {
    return client
        .listMultipartUploads(new ListMultipartUploadsRequest("bucket"))
        .getMultipartUploads()
        .stream()
        .map(MultipartUpload::getKey)
        .toList();
  }

  private boolean answers() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  /** Returns Hadoop's settings. With only this provider, no credentials are sought elsewhere. */
  Map<String, String> settings() {
    return Map.of(
        "fs.s3a.endpoint", "http://127.0.0.1:" + port,
        "fs.s3a.endpoint.region", "us-east-1",
        "fs.s3a.path.style.access", "true",
        "fs.s3a.aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "fs.s3a.access.key", "tester",
        "fs.s3a.secret.key", "not-a-secret");
  }

  @Override
  public void close() {
    program.close();
  }
}

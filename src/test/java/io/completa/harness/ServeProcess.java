package io.completa.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** {@code java -jar target/completa.jar serve} in a process of its own, in a folder of its own. */
public final class ServeProcess implements AutoCloseable {
  /** Starts in half the time, and is fast enough for everything but measuring. */
  public static final List<String> QUICK_START =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m");

  public static final Path JAR =
      Path.of(System.getProperty("completa.jar", "target/completa.jar")).toAbsolutePath();

  private final Path directory;
  private final List<String> command = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();
  private final int port = Broker.freePort();
  private Process process;

  /** Prepares a process with this text as its configuration file. */
  public ServeProcess(Path directory, List<String> javaOptions, String config, String... flags) {
    this.directory = directory;
    try {
      Files.createDirectories(directory);
      Files.writeString(
          directory.resolve("serve.conf"), "completa.http.port = " + port + "\n" + config);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(javaOptions);
    command.addAll(List.of("-jar", JAR.toString(), "serve", "--config", "serve.conf"));
    command.addAll(List.of(flags));
  }

  /** Runs another build. */
  public ServeProcess withJar(Path jar) {
    command.set(command.indexOf("-jar") + 1, jar.toAbsolutePath().toString());
    return this;
  }

  public ServeProcess with(String variable, String value) {
    environment.put(variable, value);
    return this;
  }

  /** Starts the process, or starts it again. */
  public ServeProcess start() {
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("COMPLETA_.*|.*JAVA.*_OPTIONS"));
    builder.environment().putAll(environment);
    builder.redirectErrorStream(true);
    builder.redirectOutput(Redirect.appendTo(directory.resolve("serve.log").toFile()));
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  public ServeProcess awaitReady() {
    Wait.until(
        "the service to be ready",
        () -> {
          requireAlive();
          return api().ready();
        });
    return this;
  }

  public void requireAlive() {
    if (!process.isAlive()) {
      throw new IllegalStateException("exited with " + process.exitValue() + ":\n" + log());
    }
  }

  public Api api() {
    return new Api(URI.create("http://127.0.0.1:" + port), environment.get("COMPLETA_HTTP_TOKEN"));
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** Sends a signal, such as STOP or TERM. */
  public void signal(String name) {
    try {
      new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor();
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  public int awaitExit() {
    return process.onExit().orTimeout(3, TimeUnit.MINUTES).join().exitValue();
  }

  /** All that it has printed, in every life. */
  public String log() {
    try {
      return Files.readString(directory.resolve("serve.log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGKILL, and waits for the end. */
  public void kill() {
    if (process != null) {
      process.destroyForcibly();
      awaitExit();
    }
  }

  @Override
  public void close() {
    kill();
  }
}

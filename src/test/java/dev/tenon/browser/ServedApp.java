package dev.tenon.browser;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.tenon.browser.BrowserScenarioRunner.BrowserResult;
import dev.tenon.project.Project;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.InterruptFlag;
import dev.tenon.testing.Browsers;
import dev.tenon.testing.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;

/** A web app for tests, served on the loopback address, and a browser that runs scenarios on it. */
record ServedApp(HttpServer server, Sandbox repo, BrowserScenarioRunner browser)
    implements AutoCloseable {
  static ServedApp start(Path dir, HttpHandler pages) throws IOException {
    Browsers.require();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", pages);
    server.setExecutor(BackgroundThreads::detach);
    server.start();
    Sandbox repo = Sandbox.init(dir);
    return new ServedApp(
        server,
        repo,
        BrowserScenarioRunner.open(
            Project.find(repo.environment(), repo.root()), new InterruptFlag()));
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** Runs a scenario with one step on each line. */
  BrowserResult run(String base, String lines, Path screenshot) {
    return browser.runScenario(
        base, lines.lines().map(BrowserStep::parse).toList(), repo.root(), screenshot);
  }

  @Override
  public void close() {
    browser.close();
    server.stop(0);
  }
}

package dev.tenon.system;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Lets a test kill the process between two steps, as {@code kill -9} would. With {@code
 * -Dtenon.crash=NAME:N}, the process halts when it reaches the named point for the Nth time.
 */
public final class CrashPoint {
  private static final String[] CHOSEN = System.getProperty("tenon.crash", ":0").split(":");
  private static final AtomicInteger PASSES = new AtomicInteger();

  private CrashPoint() {}

  public static void haltIfSelected(String name) {
    if (name.equals(CHOSEN[0]) && PASSES.incrementAndGet() == Integer.parseInt(CHOSEN[1])) {
      Runtime.getRuntime().halt(137);
    }
  }
}

package dev.tenon.system.process;

/** Follows a job's standard output line by line, and may answer on its standard input. */
public interface ProcessDialogue {
  /** Sends input to the job, or ends it. */
  interface Channel {
    void send(String text);

    void endInput();

    /** Ends the job and all processes that it started. */
    void terminate();
  }

  void begin(Channel channel);

  /** Handles one line of output, and returns the text to log for it, or "" to log nothing. */
  String onLine(String line, Channel channel);

  /** Handles one line of standard error, and returns the text to log for it. */
  default String onErrorLine(String line) {
    return line + "\n";
  }
}

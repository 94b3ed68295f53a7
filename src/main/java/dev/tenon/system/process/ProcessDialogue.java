package dev.tenon.system.process;

/** Follows a job's standard output line by line, and may answer on its standard input. */
public interface ProcessDialogue {
  /** The way back to the job. */
  interface Channel {
    void send(String text);

    void endInput();

    /** Ends the job, and all that it started. */
    void hangUp();
  }

  void begin(Channel channel);

  /** Hears one line, and returns what the log should say of it, or "". */
  String hear(String line, Channel channel);
}

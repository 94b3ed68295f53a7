package dev.tenon.git;

/** What a tree or the index holds at one path. */
public record Entry(String mode, String object) {
  public static final Entry ABSENT = new Entry("0", "");

  static Entry of(String mode, String object) {
    return mode.equals("000000") ? ABSENT : new Entry(mode, object);
  }

  public boolean exists() {
    return !equals(ABSENT);
  }

  public boolean isFile() {
    return mode.startsWith("100");
  }

  public boolean isLink() {
    return mode.equals("120000");
  }

  public boolean isSubmodule() {
    return mode.equals("160000");
  }
}

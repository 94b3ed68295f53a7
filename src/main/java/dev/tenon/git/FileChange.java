package dev.tenon.git;

/** One path that differs between two trees. */
public record FileChange(String path, TreeEntry before, TreeEntry after) {}

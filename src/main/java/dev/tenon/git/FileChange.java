package dev.tenon.git;

/** One path that differs between two trees. */
public record FileChange(String path, GitTreeEntry before, GitTreeEntry after) {}

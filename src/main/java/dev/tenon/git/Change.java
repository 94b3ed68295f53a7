package dev.tenon.git;

/** One path that differs between two trees. */
public record Change(String path, Entry before, Entry after) {}

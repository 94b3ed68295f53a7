/**
 * Reads and edits text files, YAML and TOML. An edit keeps the file's encoding, line ends and
 * comments.
 */
package dev.tenon.text;

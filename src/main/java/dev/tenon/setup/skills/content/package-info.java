/** Reads a skill's files into memory from a folder or a repository, and validates them. */
package dev.tenon.setup.skills.content;

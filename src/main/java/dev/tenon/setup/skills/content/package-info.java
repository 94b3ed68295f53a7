/**
 * A skill's files, held in memory. It reads them from a folder or a repository, and validates them.
 */
package dev.tenon.setup.skills.content;

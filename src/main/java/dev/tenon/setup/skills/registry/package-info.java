/** Searches public registries of skills. Their answers are treated as untrusted text. */
package dev.tenon.setup.skills.registry;

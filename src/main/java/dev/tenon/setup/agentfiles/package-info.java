/**
 * Edits the files that belong to coding agents, such as their instructions and MCP settings. It
 * records each change, so that it can be removed again.
 */
package dev.tenon.setup.agentfiles;

/**
 * Declares the steps of the pipeline, and starts or resumes their workflows. The command line, the
 * MCP server and the board all come through here.
 */
package dev.tenon.pipeline;

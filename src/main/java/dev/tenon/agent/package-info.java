/**
 * Starts coding agents and calls model APIs. It picks the agent that the user named for a role,
 * waits out failures of its service, and tracks what it spends.
 */
package dev.tenon.agent;

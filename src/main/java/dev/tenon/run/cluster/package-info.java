/**
 * Sends jobs to other machines through Temporal. The code itself travels through the git remote.
 */
package dev.tenon.run.cluster;

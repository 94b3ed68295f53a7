/**
 * The worker's side of a cluster. It carries out attempts and checks in its own clone of the
 * repository.
 */
package dev.tenon.run.remote;

/**
 * Files, locks, the environment, errors and other basics that all packages use. It knows nothing
 * about plans or agents.
 */
package dev.tenon.system;

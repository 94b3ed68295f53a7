package dev.tenon.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds rings in a directed graph by a depth-first search with a stack of its own. */
final class CycleFinder {
  // A dense tangle has a ring for nearly every edge, and nobody reads them all.
  private static final int MOST = 100;
  private static final int FINISHED = -1;

  private CycleFinder() {}

  /** One ring for each edge that leads back into the path being searched. */
  static List<int[]> in(int[][] edges) {
    var rings = new ArrayList<int[]>();
    int[] path = new int[edges.length];
    int[] nextEdge = new int[edges.length];
    // From 1 while a node is on the path, and 0 before it is reached.
    int[] depthOf = new int[edges.length];
    for (int root = 0; root < edges.length; root++) {
      int depth = 0;
      if (depthOf[root] == 0) {
        path[depth++] = root;
        depthOf[root] = depth;
      }
      while (depth > 0) {
        int node = path[depth - 1];
        if (nextEdge[node] == edges[node].length) {
          depthOf[node] = FINISHED;
          depth--;
          continue;
        }
        int target = edges[node][nextEdge[node]++];
        if (depthOf[target] == 0) {
          path[depth++] = target;
          depthOf[target] = depth;
        } else if (depthOf[target] != FINISHED && rings.size() < MOST) {
          rings.add(Arrays.copyOfRange(path, depthOf[target] - 1, depth));
        }
      }
    }
    return rings;
  }
}

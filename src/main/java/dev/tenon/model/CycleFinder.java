package dev.tenon.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the cycles of a directed graph with a depth-first search. The search is iterative, so a
 * deep graph cannot overflow the call stack.
 */
final class CycleFinder {
  // A dense graph has a cycle for nearly every edge, which is too many to report.
  private static final int MAX_CYCLES = 100;
  private static final int FINISHED = -1;

  private CycleFinder() {}

  /**
   * Returns one cycle for each edge that leads back into the current search path, up to a limit.
   */
  static List<int[]> find(int[][] edges) {
    var cycles = new ArrayList<int[]>();
    int[] path = new int[edges.length];
    int[] nextEdge = new int[edges.length];
    // A node's depth is 0 until the search reaches it, and at least 1 while it is on the path.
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
        } else if (depthOf[target] != FINISHED && cycles.size() < MAX_CYCLES) {
          cycles.add(Arrays.copyOfRange(path, depthOf[target] - 1, depth));
        }
      }
    }
    return cycles;
  }
}

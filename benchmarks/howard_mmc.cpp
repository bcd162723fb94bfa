// The largest cycle mean by LEMON's HowardMmc, from arrays of arcs.

#include <cstdint>

#include <lemon/howard_mmc.h>
#include <lemon/smart_graph.h>

extern "C" void largest_cycle_mean(int64_t nodes, int64_t arcs, const int32_t* tails, const int32_t* heads,
                                   const int32_t* weights, int64_t* total_and_length) {
  using Graph = lemon::SmartDigraph;
  Graph graph;
  graph.reserveNode(nodes);
  graph.reserveArc(arcs);
  for (int64_t node = 0; node < nodes; ++node) graph.addNode();
  for (int64_t arc = 0; arc < arcs; ++arc) graph.addArc(graph.nodeFromId(tails[arc]), graph.nodeFromId(heads[arc]));

  // LEMON minimises.
  Graph::ArcMap<int> costs(graph);
  for (int64_t arc = 0; arc < arcs; ++arc) costs[graph.arcFromId(arc)] = -weights[arc];

  lemon::HowardMmc<Graph> howard(graph, costs);
  howard.findCycleMean();
  total_and_length[0] = -howard.cycleCost();
  total_and_length[1] = howard.cycleSize();
}

#include "formats/sl-case.h"

#include "analysis/search/sl-schedule.h"
#include "formats/sl-xml.h"

gboolean
sl_case_save (const SlSystem *system, const SlResult *result, const char *path, GError **error)
{
  g_autoptr (SlSystem) copy = sl_system_copy (system);

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    if (result->graphs[g].refuted && result->graphs[g].scenario)
      {
        const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
        g_autofree char *name = g_strdup_printf ("%s > %s", graph->name, result->method->name);

        sl_figure_set_scenario (sl_system_add_figure (copy, name, graph->id), result->snapshot,
                                result->graphs[g].scenario);
      }
  for (int c = 0; c < result->snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      if (result->chains[c].refuted && result->chains[c].latencies[l].scenario)
        {
          const SlSnapshotChain *chain = &result->snapshot->chains[c];
          g_autofree char *name =
              g_strdup_printf ("%s %s > %s", chain->name, sl_latency_to_string (l), result->method->name);
          SlFigure *figure = sl_system_add_figure (copy, name, 0);

          figure->chain = chain->id;
          figure->latency = l;
          sl_figure_set_scenario (figure, result->snapshot, result->chains[c].latencies[l].scenario);
        }
  return sl_xml_save (copy, path, error);
}

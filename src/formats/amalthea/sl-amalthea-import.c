/* Eclipse APP4MC's Amalthea models, of versions 0.8 to 3, from one file or a folder of them. */
#include <string.h>

#include "formats/amalthea/sl-amalthea.h"
#include "model/sl-file.h"
#include "model/sl-limits.h"

#define NAMESPACE "http://app4mc.eclipse.org/amalthea/"
#define SUFFIX ".amxmi"
#define MAX_STEPS 20000000
#define MAX_FILES 1000

gboolean
sl_amalthea_recognize (const char *text)
{
  g_autofree char *head = g_strndup (text, 4096);

  /* As a namespace, since a name or a description may mention it too. */
  return g_regex_match_simple (
      "xmlns[:\\w.-]*\\s*=\\s*[\"'][^\"'<>]*(app4mc\\.eclipse\\.org/amalthea|amalthea\\.itea2\\.org)/", head,
      G_REGEX_RAW, 0);
}

static gboolean
read_file (SlImporter *importer, SlXmi *xmi, const char *text, const char *name)
{
  const SlXmiNode *root = sl_xmi_read (xmi, text, name);
  const char *namespace = sl_xmi_namespace (xmi);
  double version =
      g_str_has_prefix (namespace, NAMESPACE) ? g_ascii_strtod (namespace + strlen (NAMESPACE), NULL) : 0;

  if (root && version >= 4)
    return sl_importer_fail (importer, sl_xmi_locate (xmi, root),
                             _ ("The model has the Amalthea version %s. Slackline reads 0.8 to 3."),
                             namespace + strlen (NAMESPACE));
  if (root && version < 0.8)
    return sl_importer_fail (
        importer, sl_xmi_locate (xmi, root),
        _ ("This is no Amalthea model of version 0.8 or later. Migrate it with APP4MC first."));
  return root != NULL;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static GPtrArray *
list_files (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  for (const char *name; dir && (name = g_dir_read_name (dir));)
    if (g_str_has_suffix (name, SUFFIX) && *name != '.')
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_ptr_array_sort (paths, compare_names);
  return paths;
}

static void
read_folder (SlImporter *importer, SlXmi *xmi, const char *folder)
{
  g_autoptr (GPtrArray) paths = list_files (folder);
  gsize total = 0;

  if (paths->len == 0)
    sl_importer_fail (importer, 1, _ ("The folder has no Amalthea files (*.amxmi). Name a file to import."));
  for (guint i = 0; i < paths->len && !importer->error; i++)
    {
      g_autoptr (GBytes) bytes = sl_file_read (paths->pdata[i], &importer->error);
      g_autofree char *name = g_filename_display_name (paths->pdata[i]);
      g_autofree char *text =
          bytes ? sl_import_decode (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes)) : NULL;

      total += bytes ? g_bytes_get_size (bytes) : 0;
      if (total > SL_MAX_FILE_BYTES || i >= MAX_FILES)
        sl_importer_fail_with (importer, SL_ERROR_LIMIT, sl_xmi_locate (xmi, NULL),
                               _ ("The model is larger than a system can be."));
      else if (bytes)
        read_file (importer, xmi, text ? text : "", name);
    }
}

static void
free_copy (gpointer data)
{
  g_ptr_array_unref (((SlProcessCopy *) data)->tasks);
  g_free (data);
}

static void
free_process (gpointer data)
{
  SlProcess *process = data;

  g_clear_pointer (&process->cores, g_ptr_array_unref);
  g_clear_pointer (&process->pieces, g_ptr_array_unref);
  g_clear_pointer (&process->calls, g_hash_table_unref);
  g_ptr_array_unref (process->copies);
  g_free (process);
}

static void
free_core (gpointer data)
{
  g_ptr_array_unref (((SlAmaltheaCore *) data)->processes);
  g_free (data);
}

static void
list_processes (SlAmalthea *self)
{
  g_autoptr (GPtrArray) nodes = sl_xmi_collect (self->xmi, "swModel", " tasks isrs ");
  g_autoptr (GHashTable) names = g_hash_table_new_full (sl_text_hash, g_str_equal, g_free, NULL);

  if (nodes->len == 0)
    SL_AMALTHEA_FAIL (self, NULL,
                      _ ("The model has no task. If it is split into files, import its whole folder."));
  for (guint i = 0; i < nodes->len; i++)
    {
      SlXmiNode *node = nodes->pdata[i];
      SlProcess *process = node->data = g_new0 (SlProcess, 1);

      process->node = node;
      process->isr = strcmp (node->tag, "isrs") == 0;
      process->copies = g_ptr_array_new_with_free_func (free_copy);
      g_ptr_array_add (self->processes, process);
      if (!*node->name)
        SL_AMALTHEA_FAIL (self, node, _ ("The name is empty. Give one."));
      if (!g_hash_table_add (names, g_strconcat (node->tag, node->name, NULL)))
        SL_AMALTHEA_FAIL (
            self, node,
            _ ("There is more than one task “%s”. Rename one, or keep each model in a folder of its own."),
            node->name);
    }
}

/* A runnable's data is a process that calls it. */
static void
check_runnables (SlAmalthea *self)
{
  SL_FOR_CHILDREN (section, sl_xmi_root (self->xmi), "swModel")
    SL_FOR_CHILDREN (runnable, section, "runnables")
      if (!runnable->data && (sl_xmi_get (runnable, "activations") || sl_xmi_get (runnable, "activation") ||
                              sl_xmi_child (runnable, "activations")))
        SL_AMALTHEA_OMIT (self, runnable, N_ ("The runnable “%s” has an activation, but no task calls it."),
                          runnable->name);
}

static void
report_memory (SlAmalthea *self)
{
  if (self->skipped_memory)
    SL_AMALTHEA_WARN (self, NULL,
                      N_ ("Access to memory is left out where the model gives a core no latency for it."));
  if (self->skipped_rates)
    SL_AMALTHEA_WARN (self, NULL,
                      N_ ("The data rates of memories are left out. Only their latencies count."));
  if (self->counted_memory)
    sl_importer_note (self->importer, N_ ("Each WCET includes the latencies of its accesses to labels."));
  if (self->counted_memory && self->cores->len > 1)
    SL_AMALTHEA_WARN (self, NULL, N_ ("Contention between cores for memory is left out."));
}

static void
convert (SlImporter *importer, SlXmi *xmi)
{
  g_autoptr (GPtrArray) cores = g_ptr_array_new_with_free_func (free_core);
  g_autoptr (GPtrArray) processes = g_ptr_array_new_with_free_func (free_process);
  g_autoptr (GHashTable) memories = g_hash_table_new (NULL, NULL);
  SlAmalthea self = { importer, xmi, cores, processes, memories, .steps = MAX_STEPS };

  importer->unit = SL_UNIT_US;
  list_processes (&self);
  if (!importer->error)
    sl_amalthea_read_platform (&self);
  for (guint i = 0; i < processes->len && !importer->error; i++)
    sl_amalthea_read_activity (&self, processes->pdata[i]);
  if (importer->error)
    return;
  check_runnables (&self);
  report_memory (&self);
  sl_amalthea_read_deadlines (&self);
  sl_amalthea_build_graphs (&self);
  if (importer->error)
    return;
  if (importer->system->graphs->len == 0 && importer->options->lossy)
    SL_AMALTHEA_FAIL (&self, NULL, _ ("No task has a stimulus with a known rate, so nothing would be left."));
  sl_amalthea_share_resources (&self);
  sl_amalthea_build_chains (&self);
  sl_xmi_locate (xmi, NULL);
  if (sl_importer_resolve_times (importer, FALSE))
    sl_amalthea_set_priorities (&self);
}

static gboolean
is_part_of_more (SlXmi *xmi)
{
  g_autoptr (GPtrArray) processes = sl_xmi_collect (xmi, "swModel", " tasks isrs ");

  return processes->len == 0 || sl_xmi_has_loose_ends (xmi);
}

/* A part that holds only requirements or a mapping refers to the rest, and nothing refers to it. */
static void
warn_of_parts (SlImporter *importer, const char *folder)
{
  g_autoptr (GPtrArray) paths = list_files (folder);

  for (guint i = 0; i < MIN (paths->len, MAX_FILES); i++)
    {
      g_autoptr (GBytes) bytes = sl_file_read (paths->pdata[i], NULL);
      g_autofree char *name = g_filename_display_basename (paths->pdata[i]);
      gsize length = 0;
      const char *data = bytes ? g_bytes_get_data (bytes, &length) : NULL;

      if (length > 0 && !g_strstr_len (data, (gssize) length, "<tasks ") &&
          g_strstr_len (data, (gssize) length, "amlt:/"))
        sl_importer_warn (importer, 1,
                          N_ ("“%s” in the same folder is part of some model, and is not read. If it belongs "
                              "to this one, import the folder."),
                          name);
    }
}

void
sl_amalthea_import (SlImporter *importer, const char *text)
{
  g_autoptr (SlXmi) xmi = sl_xmi_new (importer);
  const char *folder = importer->options->folder;

  if (text && !read_file (importer, xmi, text, importer->name))
    return;
  if (folder && (!text || is_part_of_more (xmi)))
    {
      sl_xmi_free (xmi);
      xmi = sl_xmi_new (importer);
      read_folder (importer, xmi, folder);
      sl_importer_note (importer, N_ ("The model is split, so all Amalthea files of its folder are read."));
    }
  else if (folder)
    warn_of_parts (importer, folder);
  if (!importer->error)
    convert (importer, xmi);
}

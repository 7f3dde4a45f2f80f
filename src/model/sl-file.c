#include "model/sl-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/sl-error.h"
#include "model/sl-limits.h"

#define MAX_LINKS_FOLLOWED 40

/* @format takes the file's name and the system's reason. */
static gboolean
fail_with (GError **error, int code, const char *format, const char *path)
{
  g_autofree char *name = g_filename_display_name (path);

  g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (code), format, name, g_strerror (code));
  return FALSE;
}

/* Returns 0 or an errno. The size is only a hint, as pipes have none and files can grow. */
static int
read_all (int fd, char **data, gsize *length)
{
  struct stat status;
  gsize capacity;

  if (fstat (fd, &status) != 0)
    return errno;
  if ((guint64) status.st_size > SL_MAX_FILE_BYTES)
    return EFBIG;
  capacity = MAX ((gsize) status.st_size, 4096) + 1;
  *data = g_malloc (capacity + 1);
  for (;;)
    {
      gssize count = read (fd, *data + *length, capacity - *length);

      if (count == 0)
        return 0;
      if (count < 0 && errno != EINTR)
        return errno;
      *length += MAX (count, 0);
      if (*length > SL_MAX_FILE_BYTES)
        return EFBIG;
      if (*length == capacity)
        {
          capacity = MIN (2 * capacity, SL_MAX_FILE_BYTES + 1);
          *data = g_realloc (*data, capacity + 1);
        }
    }
}

GBytes *
sl_file_read (const char *path, GError **error)
{
  g_autofree char *data = NULL;
  gsize length = 0;
  int fd = open (path, O_RDONLY | O_CLOEXEC);
  int code = fd < 0 ? errno : read_all (fd, &data, &length);

  if (fd >= 0)
    close (fd);
  if (code == 0 && data)
    {
      data[length] = '\0';
      return g_bytes_new_take (g_steal_pointer (&data), length);
    }
  if (code == EFBIG)
    {
      g_autofree char *name = g_filename_display_name (path);

      sl_fail (error, SL_ERROR_LIMIT,
               _ ("%s: The file is larger than the limit of %d MiB. Split the system."), name,
               (int) (SL_MAX_FILE_BYTES >> 20));
    }
  else
    fail_with (error, code, _ ("%s: The file cannot be read: %s."), path);
  return NULL;
}

/* Writes and closes. Returns 0 or an errno. */
static int
write_all (int fd, const char *data, gsize length, gboolean durable)
{
  int code = 0;

  while (code == 0 && length > 0)
    {
      gssize count = write (fd, data, length);

      if (count < 0 && errno != EINTR)
        code = errno;
      data += MAX (count, 0);
      length -= MAX (count, 0);
    }
  if (code == 0 && durable && fsync (fd) != 0 && errno != EINVAL)
    code = errno;
  if (close (fd) != 0 && code == 0)
    code = errno;
  return code;
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static char *
follow_links (const char *path)
{
  char *target = g_strdup (path);

  for (int i = 0; i < MAX_LINKS_FOLLOWED; i++)
    {
      g_autofree char *next = g_file_read_link (target, NULL);
      g_autofree char *folder = g_path_get_dirname (target);

      if (!next)
        break;
      g_free (target);
      target = g_path_is_absolute (next) ? g_steal_pointer (&next) : g_build_filename (folder, next, NULL);
    }
  return target;
}

/* The data reaches the disk under another name, and then takes the old file's place in one step. */
static int
replace (const char *path, const struct stat *old, const void *data, gsize length)
{
  g_autofree char *target = follow_links (path);
  g_autofree char *folder = g_path_get_dirname (target);
  g_autofree char *temporary = g_build_filename (folder, ".slackline-XXXXXX", NULL);
  int fd, code;

  if (old && access (target, W_OK) != 0)
    return errno;
  fd = g_mkstemp_full (temporary, O_WRONLY | O_CLOEXEC, old ? 0600 : 0666);
  if (fd < 0)
    return errno;
  if (old)
    {
      /* Only root may give a file away, and some file systems have no modes: neither stops a save. */
      if (fchown (fd, old->st_uid, old->st_gid) != 0 && fchown (fd, (uid_t) -1, old->st_gid) != 0)
        g_debug ("%s gets a new group", target);
      fchmod (fd, old->st_mode & 0777);
    }
  code = write_all (fd, data, length, TRUE);
  if (code == 0 && rename (temporary, target) != 0)
    code = errno;
  if (code != 0)
    g_unlink (temporary);
  return code;
}

gboolean
sl_file_write (const char *path, const void *data, gsize length, GError **error)
{
  struct stat old;
  int code;

  if (stat (path, &old) != 0)
    code = errno == ENOENT ? replace (path, NULL, data, length) : errno;
  else if (S_ISREG (old.st_mode))
    code = replace (path, &old, data, length);
  else
    {
      /* A pipe or a device, like /dev/stdout, must not be replaced. */
      int fd = open (path, O_WRONLY | O_CLOEXEC);

      code = fd < 0 ? errno : write_all (fd, data, length, FALSE);
    }
  return code == 0 || fail_with (error, code, _ ("%s: The file cannot be written: %s."), path);
}

gboolean
sl_file_write_bytes (const char *path, GBytes *bytes, GError **error)
{
  return sl_file_write (path, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), error);
}

gboolean
sl_file_is_same (const char *a, const char *b)
{
  struct stat x, y;

  return stat (a, &x) == 0 && stat (b, &y) == 0 && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

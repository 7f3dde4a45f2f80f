#include "drawing/sl-theme.h"

#include <math.h>

#define RGB(hex)                                                                                             \
  {                                                                                                          \
    ((hex) >> 16) / 255.0, (((hex) >> 8) & 0xff) / 255.0, ((hex) &0xff) / 255.0, 1                           \
  }
#define N_SERIES 10
#define N_COLORS 192
#define SHADES 10

/* Every colour that is used for text has a contrast of at least 4.5 on a frame and on a card. */
static const SlTheme themes[] = {
  {
      .style = SL_STYLE_LIGHT,
      .background = RGB (0xffffff),
      .frame = RGB (0xf5f6f8),
      .card = RGB (0xffffff),
      .border = RGB (0xc3c8d0),
      .grid = RGB (0xe2e5ea),
      .ink = RGB (0x1f242c),
      .dim_ink = RGB (0x5d6672),
      .accent = RGB (0x1a6acb),
      .meets = RGB (0x17794d),
      .unproven = RGB (0x946200),
      .misses = RGB (0xc01c28),
      .critical = RGB (0x3b3691),
      .preemption = RGB (0xb84700),
      .blocking = RGB (0xa12f82),
  },
  {
      .style = SL_STYLE_DARK,
      .background = RGB (0x1e1e20),
      .frame = RGB (0x28292d),
      .card = RGB (0x35373c),
      .border = RGB (0x585c64),
      .grid = RGB (0x42454b),
      .ink = RGB (0xf2f3f5),
      .dim_ink = RGB (0xadb3bd),
      .accent = RGB (0x78aeed),
      .meets = RGB (0x66d69b),
      .unproven = RGB (0xf2c655),
      .misses = RGB (0xff8a80),
      .critical = RGB (0xbcb8ff),
      .preemption = RGB (0xffa560),
      .blocking = RGB (0xf096d6),
  },
  {
      .style = SL_STYLE_GREY,
      .background = RGB (0xffffff),
      .frame = RGB (0xf6f6f6),
      .card = RGB (0xffffff),
      .border = RGB (0xb4b4b4),
      .grid = RGB (0xe0e0e0),
      .ink = RGB (0x141414),
      .dim_ink = RGB (0x5c5c5c),
      .accent = RGB (0x404040),
      .meets = RGB (0x666666),
      .unproven = RGB (0x484848),
      .misses = RGB (0x000000),
      .critical = RGB (0x000000),
      .preemption = RGB (0x383838),
      .blocking = RGB (0x666666),
  },
};

/* The first six are close to Okabe and Ito's, which colour-blind readers can tell apart. In grey,
 * neighbours differ most. */
static const SlColor series[][N_SERIES] = {
  { RGB (0x2470b3), RGB (0xe69f00), RGB (0x00805e), RGB (0xcc79a7), RGB (0x56b4e9), RGB (0xc25200),
    RGB (0x7659b8), RGB (0xa3a532), RGB (0x8c6a4f), RGB (0x5a6e82) },
  { RGB (0x5b9fe0), RGB (0xeeb033), RGB (0x35bf98), RGB (0xdb93bb), RGB (0x8fd3f7), RGB (0xee8440),
    RGB (0xa58ce0), RGB (0xc2c455), RGB (0xb8957a), RGB (0x97a9bb) },
  { RGB (0x4a4a4a), RGB (0xbcbcbc), RGB (0x747474), RGB (0xd4d4d4), RGB (0x2c2c2c), RGB (0x9c9c9c),
    RGB (0x606060), RGB (0xc8c8c8), RGB (0x3a3a3a), RGB (0xacacac) },
};

const SlTheme *
sl_theme_get (SlStyle style)
{
  return &themes[style];
}

static double
linear (double channel)
{
  return channel <= 0.04045 ? channel / 12.92 : pow ((channel + 0.055) / 1.055, 2.4);
}

static double
luminance (SlColor color)
{
  return 0.2126 * linear (color.red) + 0.7152 * linear (color.green) + 0.0722 * linear (color.blue);
}

/* The shade with this number, if it is neither garish nor lost on the background. */
static gboolean
get_candidate (SlStyle style, int number, SlColor *color)
{
  int red = number % SHADES, green = number / SHADES % SHADES, blue = number / SHADES / SHADES;
  int chroma = MAX (red, MAX (green, blue)) - MIN (red, MIN (green, blue));
  double contrast;

  *color = (SlColor){ (red + 0.5) / SHADES, (green + 0.5) / SHADES, (blue + 0.5) / SHADES, 1 };
  contrast = sl_color_contrast (*color, themes[style].background);
  return chroma >= 2 && chroma <= 6 && contrast >= (style == SL_STYLE_DARK ? 3 : 1.8) && contrast <= 12;
}

static double
difference (SlColor a, SlColor b)
{
  return fabs (a.red - b.red) + 1.4 * fabs (a.green - b.green) + 0.8 * fabs (a.blue - b.blue);
}

/* After the palette, each colour is the one that is least like any before it. */
static void
extend_series (SlStyle style, SlColor colors[N_COLORS])
{
  SlColor candidates[SHADES * SHADES * SHADES];
  double nearest[G_N_ELEMENTS (candidates)];
  int best = 0;

  for (int k = 0; k < (int) G_N_ELEMENTS (candidates); k++)
    nearest[k] = get_candidate (style, k, &candidates[k]) ? G_MAXDOUBLE : 0;
  for (int i = 0; i < N_COLORS; i++)
    {
      colors[i] = i < N_SERIES ? series[style][i] : candidates[best];
      best = 0;
      for (int k = 0; k < (int) G_N_ELEMENTS (candidates); k++)
        {
          nearest[k] = fmin (nearest[k], difference (candidates[k], colors[i]));
          best = nearest[k] > nearest[best] ? k : best;
        }
    }
}

SlColor
sl_theme_series (const SlTheme *theme, guint index)
{
  static SlColor colors[SL_STYLE_DARK + 1][N_COLORS];
  static gsize extended[SL_STYLE_DARK + 1];

  if (index < N_SERIES || theme->style == SL_STYLE_GREY)
    return series[theme->style][index % N_SERIES];
  if (g_once_init_enter (&extended[theme->style]))
    {
      extend_series (theme->style, colors[theme->style]);
      g_once_init_leave (&extended[theme->style], 1);
    }
  return colors[theme->style][index % N_COLORS];
}

double
sl_color_contrast (SlColor a, SlColor b)
{
  double first = luminance (a) + 0.05, second = luminance (b) + 0.05;

  return MAX (first, second) / MIN (first, second);
}

SlColor
sl_theme_ink_on (const SlTheme *theme, SlColor fill)
{
  const SlColor white = RGB (0xffffff), black = RGB (0x101010);
  SlColor seen = sl_color_mix (theme->background, sl_color_fade (fill, 1), fill.alpha);

  return sl_color_contrast (seen, white) >= sl_color_contrast (seen, black) ? white : black;
}

SlColor
sl_color_mix (SlColor a, SlColor b, double share_of_b)
{
  return (SlColor){ a.red + (b.red - a.red) * share_of_b, a.green + (b.green - a.green) * share_of_b,
                    a.blue + (b.blue - a.blue) * share_of_b, a.alpha + (b.alpha - a.alpha) * share_of_b };
}

SlColor
sl_color_fade (SlColor color, double alpha)
{
  color.alpha = alpha;
  return color;
}

#include "io/page/style.hpp"

#include <array>

namespace sectord::page {
namespace {

struct Palette {
  const char* prefix;
  std::array<const char*, 8> light, dark;
};

// The lines follow Okabe and Ito's palette for colour-blind readers.
constexpr std::array<Palette, 3> kPalettes{{
    {"c",
     {"#59636e", "#0072b2", "#d55e00", "#009e73", "#b8569a", "#c99000", "#3fa7dd", "#6a4bc4"},
     {"#a5afba", "#58aef0", "#ff8f4d", "#3ccb9f", "#e692c8", "#ecc64b", "#a5e1ff", "#a995f5"}},
    {"q",
     {"#f4f8fb", "#dceaf4", "#b9d7ea", "#8dbddd", "#62a0cd", "#7f7fc4", "#a861ab"},
     {"#19222d", "#1c344b", "#204a6d", "#286291", "#3a7db3", "#7374c2", "#b06bb3"}},
    {"d",
     {"#4a8fc4", "#8dbddd", "#cfe3f1", "#f3f3f1", "#fadcc4", "#f2ae7e", "#dd7844"},
     {"#3f8ccb", "#2c6493", "#223f59", "#262b31", "#553823", "#8f5229", "#cc6f30"}},
}};

Markup colours(std::array<const char*, 8> Palette::*scheme) {
  Markup rules;
  for (const Palette& palette : kPalettes) {
    int index = 0;
    for (const char* colour : palette.*scheme) {
      if (colour != nullptr) rules.add(".{}{}{{--c:{}}}", palette.prefix, index++, colour);
    }
  }
  return rules;
}

}  // namespace

Markup style_sheet() {
  return Markup(R"(
:root{{color-scheme:light dark;--paper:#fff;--ink:#1b2229;--soft:#59636e;--rule:#d5dbe1;--faint:#edf0f3;--alert:#c0281c}}
{}
@media screen and (prefers-color-scheme:dark){{
:root{{--paper:#11161c;--ink:#e4e9ee;--soft:#a0abb7;--rule:#37414c;--faint:#1e262f;--alert:#ff8073}}
{}}}
*{{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}}
body{{max-width:1160px;margin:0 auto;padding:36px 24px;background:var(--paper);color:var(--ink);
font:15px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}}
h1{{margin:0;font-size:1.9em;line-height:1.2}}
h2{{margin:1.8em 0 .2em;padding-top:.8em;border-top:1px solid var(--rule);font-size:1.35em;break-after:avoid}}
h3{{margin:0 0 .4em;font-size:1em}}
p{{margin:.3em 0;max-width:56em;color:var(--soft);break-inside:avoid;break-after:avoid}}
nav{{display:flex;flex-wrap:wrap;gap:.2em 1.5em;margin-top:1em}}
a{{color:var(--c);text-decoration:none}}a:hover{{text-decoration:underline}}
.warning{{margin-top:1em;padding:.5em 1em;border-left:4px solid var(--alert);background:var(--faint);color:var(--ink)}}
.figures{{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,420px),1fr));gap:2em 3em;margin-top:1.2em}}
figure{{margin:0;min-width:0;break-inside:avoid}}
figcaption{{margin-top:.5em;color:var(--soft);font-size:.87em}}
table{{width:100%;border-collapse:collapse;font-size:.93em;font-variant-numeric:tabular-nums}}
th,td{{padding:.3em 0 .3em .8em;border-bottom:1px solid var(--faint);text-align:right;vertical-align:top}}
th{{color:var(--soft);font-weight:400;overflow-wrap:normal}}th:first-child{{padding-left:0;text-align:left}}
thead th{{border-color:var(--rule)}}
.legend{{display:flex;flex-wrap:wrap;justify-content:center;gap:0 1.2em;font-size:.83em}}
.legend i{{display:inline-block;width:1.5em;margin-right:.4em;border-top:2.5px solid var(--c);vertical-align:middle}}
.legend .dashed{{border-top-style:dashed}}
figure>svg{{display:block;width:100%;font-size:12px}}
text{{fill:var(--soft);text-anchor:middle}}.start{{text-anchor:start}}.end{{text-anchor:end}}
.grid,.frame,.line,.mark,.field,.graticule{{fill:none}}
.grid{{stroke:var(--faint)}}.frame{{stroke:var(--rule)}}.graticule{{stroke:var(--soft);opacity:.25}}
.line{{stroke:var(--c);stroke-width:2;stroke-linejoin:round}}.line.dashed{{stroke-width:1.2;stroke-dasharray:5 4}}
.arc{{fill:none;stroke:var(--c);stroke-width:.7}}.arc.dashed{{stroke-width:.4;stroke-dasharray:1.5 1.5}}
svg.large{{font-size:7px}}.large .graticule{{stroke-width:.4}}figure:has(>.large,th:nth-child(9)){{grid-column:1/-1}}
.mark{{stroke:var(--soft);stroke-dasharray:2 3}}
.halo{{paint-order:stroke;stroke:var(--paper);stroke-width:3;stroke-linejoin:round;font-size:11px}}
.cell{{fill:var(--c)}}.field{{stroke:var(--c);stroke-width:1.6}}
.dot{{fill:var(--ink);stroke:var(--paper)}}.disc{{fill:var(--c,var(--faint));stroke:var(--soft)}}
.label{{fill:var(--ink);font-size:10px}}.struck{{fill:none;stroke:var(--alert);stroke-width:2}}
@page{{margin:14mm}}
@media print{{body{{padding:0;font-size:9pt}}nav{{display:none}}.figures{{grid-template-columns:1fr 1fr;gap:1.5em 2em}}}}
)",
                colours(&Palette::light), colours(&Palette::dark));
}

}  // namespace sectord::page

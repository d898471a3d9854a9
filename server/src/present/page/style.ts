export const LIGHT = `color-scheme: light; --paper: #fff; --text: #1f2430; --faint: #5f6878; --line: #dde1e8; --track: #e9ecf1;
  --card: #f6f7f9; --link: #1559b7; --guarantee: #2f66c8; --measured: #4db6a0; --benchmark: #a3abb9; --money: #e0993a;
  --warning: #fff3d1; --fault: #c62f2f; --violet: #8a56c2; --rose: #d6609a; --olive: #7d8f1f; --brown: #8c5a3c;`;
const DARK = `color-scheme: dark; --paper: #181b21; --text: #e3e6ec; --faint: #a0a8b6; --line: #353b46; --track: #2e343f;
  --card: #22262e; --link: #82b4ff; --guarantee: #76a7f7; --measured: #258573; --benchmark: #667082; --money: #b97d2c;
  --warning: #4a3a10; --fault: #ff8a80; --violet: #b592e6; --rose: #e588b6; --olive: #a9bb4a; --brown: #c49a7e;`;
const CONTRAST_LIGHT = `${LIGHT} --text: #000; --faint: #000; --line: #000; --track: #d6d6d6; --card: #fff; --link: #0030a0;
  --guarantee: #0030a0; --measured: #109178; --benchmark: #767676; --money: #c06a00;`;
const CONTRAST_DARK = `${DARK} --paper: #000; --text: #fff; --faint: #fff; --line: #fff; --track: #3d3d3d; --card: #000;
  --link: #9cc8ff; --guarantee: #9cc8ff; --measured: #12957c; --benchmark: #8a8a8a; --money: #c97a10;`;

/** A browser states its theme in media queries; VS Code states it in a class on the body, which wins. */
const THEMES = `
body { ${LIGHT} }
@media (prefers-color-scheme: dark) { body { ${DARK} } }
@media (prefers-contrast: more) { body { ${CONTRAST_LIGHT} } }
@media (prefers-contrast: more) and (prefers-color-scheme: dark) { body { ${CONTRAST_DARK} } }
body.vscode-light { ${LIGHT} --paper: var(--vscode-editor-background, #fff); }
body.vscode-dark { ${DARK} --paper: var(--vscode-editor-background, #181b21); }
body.vscode-high-contrast { ${CONTRAST_DARK} }
body.vscode-high-contrast-light { ${CONTRAST_LIGHT} }
@media (forced-colors: active) { .chart { forced-color-adjust: none; } .chart { background: var(--paper); } }
@media print { body { ${LIGHT} } }`;

export const STYLE = `${THEMES}
html { color-scheme: light dark; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; padding: 0; background: var(--paper); color: var(--text);
  font: 15px/1.55 var(--vscode-font-family, system-ui), "Segoe UI", sans-serif; }
main { max-width: 748px; margin: 0 auto; padding: 32px 24px 64px; }
h1, h2, h3, p, li { overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 15px; font-weight: 600; }
h2 { margin: 0 0 6px; font-size: 20px; line-height: 1.3; }
h3 { margin: 26px 0 4px; font-size: 15px; }
p { margin: 6px 0 12px; }
ul, ol { margin: 6px 0 12px; padding-left: 22px; }
li { margin: 4px 0; }
section { margin-top: 36px; padding-top: 24px; border-top: 1px solid var(--line); scroll-margin-top: 40px; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 1px; }
.aside { margin-top: 0; color: var(--faint); }
.answer { margin: 18px 0 10px; font-size: 23px; line-height: 1.35; font-weight: 600; letter-spacing: -0.01em; }
.missing { padding: 8px 14px; border-radius: 8px; background: var(--warning); }
nav { display: flex; flex-wrap: wrap; gap: 2px 18px; font-size: 14px; }

.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 10px; margin: 20px 0; }
.cards > div { display: grid; grid-row: span 4; grid-template-rows: subgrid; gap: 0;
  padding: 12px 14px; border: 1px solid var(--line); border-radius: 8px; background: var(--card); }
.cards dt, .cards dd { margin: 0; font-size: 13px; color: var(--faint); overflow-wrap: anywhere; }
.cards dd.figure { font-size: 20px; line-height: 1.4; font-weight: 600; color: var(--text); }

figure { margin: 12px 0; }
.chart { display: block; width: 100%; height: auto; color: var(--text); font-family: inherit;
  font-variant-numeric: tabular-nums; overflow: visible; }
figure > .compact, figure > .narrow { max-width: 440px; }
figure > .narrow { display: none; }
@media screen and (max-width: 600px) { figure > .narrow { display: block; } figure > .wide { display: none; } }
pre.rows { margin: 12px 0; padding: 10px 14px; border: 1px solid var(--line); border-radius: 8px; background: var(--card);
  font: 13px/1.5 var(--vscode-editor-font-family, ui-monospace), monospace; white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4; }

.glossary { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: 2px 14px; margin: 14px 0; font-size: 13px;
  line-height: 1.45; overflow-wrap: anywhere; }
.glossary dd { margin: 0; color: var(--faint); }
.linked .chart [data-action=reveal] { cursor: pointer; fill: var(--link); }

.point { outline: none; }
.point[data-action] { cursor: pointer; }
.columns .point:hover, .columns .point:focus-visible { fill: var(--link); fill-opacity: 0.14; }
.point:focus-visible, .cells .point:hover { stroke: var(--text); stroke-width: 2; }
.maps { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 270px), 1fr)); gap: 12px 16px; }
header.sweep h1 { font-size: 20px; }
header.sweep p { margin: 2px 0; }
#tip { position: fixed; z-index: 3; width: max-content; max-width: min(400px, 100vw - 24px); padding: 6px 10px; border: 1px solid var(--line);
  border-radius: 6px; background: var(--card); font-size: 13px; line-height: 1.4; white-space: pre-line; overflow-wrap: anywhere; pointer-events: none; }
#tip::first-line { font-weight: 600; }

.table { margin: 10px 0 14px; }
details, details.table { margin: 4px 0; }
details[open] { margin-bottom: 16px; }
summary small { margin-left: 4px; color: var(--faint); }
summary { width: fit-content; cursor: pointer; color: var(--link); font-size: 14px; }
.rows { max-height: 430px; overflow: auto; }
table { min-width: min(100%, 360px); border-collapse: separate; border-spacing: 0; font-size: 14px; font-variant-numeric: tabular-nums; }
table.wide { width: 100%; }
th, td { padding: 5px 10px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th:first-child, td:first-child { padding-left: 0; }
th { position: sticky; top: 0; background: var(--paper); color: var(--faint); font-size: 13px; font-weight: 600; white-space: nowrap; }
.number { text-align: right; white-space: nowrap; }
.share { color: var(--faint); }
.crowded .share { display: block; font-size: 12px; }
.name { unicode-bidi: isolate; }
.exports { display: flex; flex-wrap: wrap; align-items: center; gap: 0 2px; margin-top: 4px; font-size: 12px; color: var(--faint); }
.exports > span:not(:first-child) { margin-left: 14px; }
button { padding: 2px 5px; border: 0; border-radius: 4px; background: none; color: var(--link); font: inherit; cursor: pointer; }
button:hover { background: var(--track); }

.title { display: flex; align-items: baseline; justify-content: space-between; gap: 12px; }
.title button { flex: none; padding-block: 0; font-size: 13px; }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; font-size: 14px; }
.controls button, #running button, select, input[type=number] { padding: 3px 10px; border: 1px solid var(--line); border-radius: 4px; }
select, input[type=number] { max-width: 200px; background: var(--paper); color: inherit; font: inherit; }
fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
button:disabled { color: var(--faint); cursor: default; }
.sliders { display: grid; grid-template-columns: fit-content(35%) minmax(0, 1fr) 104px; align-items: center; gap: 6px 12px;
  max-height: 260px; padding: 3px; font-size: 14px; }
.slider { display: contents; overflow-wrap: anywhere; }
.slider input { min-width: 0; margin: 0; accent-color: var(--link); }
.slider input[type=number] { padding-inline: 6px 2px; }
.slider [aria-invalid=true] { border-color: var(--fault); outline-color: var(--fault); }
.tried { width: 100%; margin-top: 10px; table-layout: fixed; }
.tried th { position: static; white-space: normal; overflow-wrap: anywhere; }
.tried tr > :first-child { width: 96px; }
.tried [data-figure] { font-weight: 600; }
.tried[aria-busy=true] [data-figure] { opacity: 0.35; }
#try [role=status] { min-height: 1.55em; margin: 4px 0; font-size: 13px; }

/* Both notices lie over the page and appear after a moment, so that a quick run moves nothing and shows neither. */
@keyframes appear { from { opacity: 0; } }
#stale, #running { position: fixed; inset-inline: 0; z-index: 2; font-size: 14px; animation: appear 0.15s 0.3s backwards; }
#stale { top: 0; padding: 2px 8px; border-bottom: 1px solid var(--line); background: var(--warning); text-align: center; }
#stale button { text-decoration: underline; color: inherit; }
#stale:not([hidden]) + main { opacity: 0.6; transition: opacity 0.15s 0.3s; }
#running { bottom: 0; display: flex; align-items: center; justify-content: space-between; gap: 12px;
  padding: 6px max(14px, 50% - 350px); border-top: 1px solid var(--line); background: var(--card); }
#running ul { margin: 0; padding: 0; list-style: none; font-variant-numeric: tabular-nums; }
#running li { margin: 0; }
main.empty { padding-bottom: 0; }
main.empty + #running { position: static; border-bottom: 1px solid var(--line); animation: none; }
main.linked { padding-top: 36px; }
.linked .answer { min-height: 4.05em; }

@media (max-width: 740px) { .cards { grid-template-columns: repeat(2, minmax(0, 1fr)); } }
@media (max-width: 600px) { main { padding: 20px 14px 48px; } .answer { font-size: 19px; } .roomy { display: none; }
  .linked .answer { min-height: 5.4em; } th, td { padding: 5px 6px; } }
@media (max-width: 480px) { .glossary { display: block; } .glossary dt { float: left; margin-right: 8px; font-weight: 600; }
  .cards dd.figure { font-size: 19px; } th, th.number { white-space: normal; }
  .glossary dd { margin-bottom: 4px; } .share { display: block; font-size: 12px; } }
@media print { .rows { max-height: none; } .exports, nav, .title button { display: none; } figure, tr { break-inside: avoid; } }
`;

// The ranking behind the search box. smalldocs draws the box and asks `window.Fuse` for hits, so
// this class takes that name. Fuse itself matches loosely ("install" finds "rainfall"), and cannot
// put one page before another. scripts/site_render.py writes the index.
(() => {
  "use strict";
  const INDEX = new URL("search_index.js", document.currentScript.src);
  const POINTS = { wholeHeading: 12, heading: 8, title: 2, phrase: 3 };
  const MOST_OF_A_PAGE = 2;

  // Lower case without accents. "Band-pass" becomes "bandpass", and matches "band pass" too.
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const words = (text) => plain(text).match(/[\p{L}\p{N}]+/gu) || [];
  const spaced = (text) => {
    const joined = (text.match(/\p{L}+(?:-\p{L}+)+/gu) || []).map((w) => w.replaceAll("-", ""));
    return ` ${[...words(text), ...joined.map(plain)].join(" ")} `;
  };
  // A word of the query matches the start of a word, without its ending: "cite" finds "citing".
  const stem = (word) => word.replace(/(?<=...)(ations?|ing|es|e|s)$/, "");
  const count = (text, start) => text.split(` ${start}`).length - 1;

  const score = ({ heading, title, text }, query) => {
    let points = 0;
    for (const start of query.map(stem)) {
      const [inHeading, inTitle, inText] = [heading, title, text].map((part) => count(part, start));
      if (!(inHeading || inTitle || inText)) return 0;
      points += (inHeading && POINTS.heading) + (inTitle && POINTS.title) + Math.log2(1 + inText);
    }
    const phrase = query.join(" ");
    const isPhrase = count(heading, phrase) || count(text, phrase);
    const isHeading = [` ${phrase} `, ` pe ${phrase} `].includes(heading);
    return points / query.length + (isPhrase && POINTS.phrase) + (isHeading && POINTS.wholeHeading);
  };

  let entries = [];
  window.Fuse = class {
    constructor() {
      const script = Object.assign(document.createElement("script"), { src: INDEX });
      script.onload = () => {
        entries = window.searchIndex.map((item) => ({
          item,
          heading: spaced(item.section || item.title),
          title: spaced(item.title),
          text: spaced(item.text),
        }));
        document.querySelector(".smalldocs-search input").dispatchEvent(new Event("input"));
      };
      document.head.append(script);
    }

    search(text, { limit }) {
      const query = words(text), shown = {};
      const isNewEnough = ({ item }) => {
        const page = item.href.split("#")[0];
        shown[page] = (shown[page] || 0) + 1;
        return shown[page] <= MOST_OF_A_PAGE;
      };
      return entries
        .map((entry) => ({ item: entry.item, points: score(entry, query) }))
        .filter((hit) => hit.points > 0)
        .sort((a, b) => b.points * b.item.weight - a.points * a.item.weight || b.points - a.points)
        .filter(isNewEnough)
        .slice(0, limit);
    }
  };
})();

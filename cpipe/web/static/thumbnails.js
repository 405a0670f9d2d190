// Small pictures under a list, one for each option that has one. The keyboard uses the list itself.
import { element } from "./dom.js";

export function thumbnails(select, change) {
  const node = element("div", { className: "dial-pictures" });
  let listed = "";

  function button(name, value) {
    const words = [...select.options].find((option) => option.value === value).text;
    const picture = element("img", { src: `choices/${name}/${value}`, alt: words });
    return element("button", { type: "button", value, title: words, tabIndex: -1, onclick: () => change(value) }, picture);
  }

  function show({ name, value, pictured = [], disabled }) {
    if (listed !== String(pictured)) node.replaceChildren(...pictured.map((option) => button(name, option)));
    listed = String(pictured);
    node.hidden = !pictured.length || Boolean(disabled);
    for (const each of node.children) each.ariaCurrent = String(each.value === value);
  }
  return { node, show };
}

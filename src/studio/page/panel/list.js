// The editor of a key that holds a list of objects, such as the layers. One item is open at a time.
import {make, makeButton, setPressed} from "../lib/dom.js";
import {lastReached, trackOf, written} from "../model/tracks.js";
import {parse, spell, withPlainNames} from "../model/values.js";
import {field} from "./fields.js";

/** @typedef {import("../lib/types.js").Edit} Edit */
/** @typedef {import("../lib/types.js").State} State */
/** @typedef {Record<string, any>} Item */

/**
 * @typedef {object} ListKind
 * @property {string} name The key's.
 * @property {string} noun For one item. It also starts the ids of its controls.
 * @property {import("../lib/types.js").Key[]} keys Those of an item.
 * @property {Record<string, (state: State) => Item>} presets What can be added, by name.
 * @property {(item: Item) => string} describe
 * @property {(item: Item, name: string) => boolean} uses Whether a key has any effect on the item.
 * @property {(state: State, index: number) => Item} [resolve] The item's present values.
 * @property {(index: number) => HTMLElement} [thumbnail]
 */

export class ListEditor {
    /** @param {import("../model/editor.js").Editor} editor @param {ListKind} kind */
    constructor(editor, kind) {
        const {noun, keys, presets} = kind;
        this.editor = editor;
        this.kind = kind;
        this.selected = 0;
        this.stack = make("div", {id: `${noun}-list`, class: "stack"});
        this.fields = keys.map(key => field(noun, key, this.setter(key.name)));
        this.details = make("div", {class: "item"}, ...this.fields.map(({element}) => element));
        const adder = make("select", {"id": `${noun}-add`, "aria-label": `Add a ${noun}`},
            make("option", {hidden: ""}, `Add a ${noun}…`),
            ...Object.keys(presets).map(name => make("option", {}, name)));
        adder.onchange = () => {
            const preset = presets[adder.value];
            adder.selectedIndex = 0;
            this.change((path, items, state) => [
                ...items.length ? [] : [{path, value: "[]"}],
                {path: [...path, this.selected = items.length], value: spell(preset(state))},
            ]);
        };
        this.element = make("div", {}, adder, this.stack, this.details);
    }

    /** @param {State} state @returns {Item[]} */
    itemsOf(state) {
        return parse(written(state, this.kind.name, true) || "[]").map(withPlainNames);
    }

    /**
     * Edits the list that holds at the playhead, wherever it is written.
     * @param {(path: Edit["path"], items: Item[], state: State) => Edit[]} edits
     * @param {unknown} [gesture]
     */
    change(edits, gesture) {
        const {name} = this.kind;
        this.editor.change(state => {
            const holder = lastReached(trackOf(state.outline, name), state.frame);
            const path = holder ? ["keyframes", holder.index, name] : [name];
            return edits(path, this.itemsOf(state), state);
        }, gesture);
    }

    /** @param {string} name @returns {import("./fields.js").Setter} For the open item. */
    setter(name) {
        return (value, gesture) => {
            const index = this.selected;
            this.change(path => [{path: [...path, index, name], value}], gesture);
        };
    }

    /** @param {number} index @param {number} step */
    move(index, step) {
        this.selected = index + step;
        this.change((path, items) => [{path: [...path, index]},
            {path: [...path, index + step], value: spell(items[index]), insert: true}]);
    }

    /** @param {number} index */
    makeRow(index) {
        const {noun, thumbnail} = this.kind, label = `${noun} ${index + 1}`;
        const opener = make("button", {class: "opener"}, thumbnail?.(index) || "", make("span"));
        opener.onclick = () => {
            this.selected = index;
            this.editor.notify();
        };
        const remove = () => this.change(
            (path, items) => [{path: items.length > 1 ? [...path, index] : path}]);
        return make("div", {}, opener,
            makeButton("↑", () => this.move(index, 1), {"aria-label": `Raise ${label}`}),
            makeButton("↓", () => this.move(index, -1), {"aria-label": `Lower ${label}`}),
            makeButton("×", remove, {"aria-label": `Remove ${label}`}));
    }

    /** @param {State} state */
    show(state) {
        const {stack, kind} = this, items = this.itemsOf(state);
        if (!this.editor.queue.length)
            this.selected = Math.max(0, Math.min(this.selected, items.length - 1));
        while (stack.children.length > items.length)
            stack.lastChild?.remove();
        items.forEach((item, i) => {
            const row = stack.children[i] || stack.appendChild(this.makeRow(i));
            const [opener, raise, lower] = row.querySelectorAll("button");
            /** @type {Element} */ (opener.lastChild).textContent = kind.describe(item);
            setPressed(opener, i === this.selected);
            raise.disabled = i === items.length - 1;
            lower.disabled = i === 0;
        });
        const item = items[this.selected], values = item && kind.resolve?.(state, this.selected);
        this.details.hidden = !item;
        kind.keys.forEach(({name, fallback, type}, i) => {
            const given = item?.[name] ?? undefined;
            const isText = type === "text" || type === "file";
            this.fields[i].element.hidden = !item || !kind.uses(item, name);
            this.fields[i].show({fallback, value: values?.[name] ?? given,
                json: given === undefined ? given : isText ? JSON.stringify(given) : spell(given)});
        });
    }
}

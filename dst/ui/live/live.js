// The Design page's figures, sliders and charts. Python sends its results for every stop of every slider, and this
// file only picks among them. What Python has not worked out for the sliders' present values is dimmed or left out.

const NO_ROWS = [];
// Fixed margins, so that no data can move the axes.
const MARGINS = {autosize: {type: "none", contains: "padding"}, padding: {left: 56, top: 24, right: 8, bottom: 70}};
const OPTIONS = {renderer: "svg", actions: false, logLevel: 1};

export default function render({data: [data], parentElement, setTriggerValue}) {
    const root = parentElement.querySelector(".dst-live");
    root.panel ??= new Panel(root);
    root.panel.receive(data, setTriggerValue);
    return () => root.panel.close();
}

class Panel {
    constructor(root) {
        this.root = root;
        this.page = root.closest(".st-key-design-live") ?? root;
        this.moved = {};  // by slider: values that the server has not answered for yet
        this.waiting = {};  // what is still to be sent
        this.sent = null;  // the request under way
        this.charts = [...root.querySelectorAll(".dst-chart")].map(element => new Chart(element));
        this.sliders = new Map();
        const [life, hours] = [this.find(".dst-target select"), this.find(".dst-target input")];
        life.onchange = hours.onchange = () => {
            if (hours.reportValidity()) this.ask({target: {life: life.value, hours: hours.valueAsNumber}});
        };
        for (const button of root.querySelectorAll("button[data-action]")) {
            button.onclick = () => this.ask({action: button.dataset.action});
        }
    }

    find(selector) {
        return this.root.querySelector(selector);
    }

    receive(data, send) {
        const answered = this.sent?.id === data.answered;
        Object.assign(this, {data, send});
        if (answered) {
            for (const [name, value] of Object.entries(this.sent.values ?? {})) {
                if (this.moved[name] === value) delete this.moved[name];
            }
            this.sent = null;
        }
        this.layOut();
        this.charts.forEach((chart, index) => chart.load(data.charts[index], data.hours, data.vega));
        this.draw();
        this.flush();
    }

    layOut() {
        const {sliders, figures, target} = this.data;
        if (sliders.map(slider => slider.name).join() !== [...this.sliders.keys()].join()) {
            this.sliders = new Map(sliders.map(({name}) => [name, new Slider(name, this)]));
            this.find(".dst-sliders").replaceChildren(...[...this.sliders.values()].map(slider => slider.element));
            this.moved = {};
        }
        for (const slider of sliders) this.sliders.get(slider.name).load(slider);
        const cells = this.find(".dst-figures");
        if (cells.children.length !== figures.length) cells.replaceChildren(...figures.map(() => this.copy("figure")));
        const [life, hours] = [this.find(".dst-target select"), this.find(".dst-target input")];
        if (!this.sent?.target && !this.waiting.target) {
            if ([...life.options].map(option => option.value).join() !== Object.keys(target.lives).join()) {
                life.replaceChildren(...Object.entries(target.lives).map(([key, name]) => new Option(name, key)));
            }
            life.value = target.life;
            if (document.activeElement !== hours) hours.value = target.hours;
        }
        for (const button of this.root.querySelectorAll(".dst-start button")) button.disabled = !this.data.off_start;
        write(this.find(".dst-alerts"), this.data.notice);
    }

    copy(name) {
        return this.find(`template[data-part=${name}]`).content.firstElementChild.cloneNode(true);
    }

    /** The results for the sliders as they stand, or null where the server sent none. */
    frame() {
        const [name, ...others] = Object.keys(this.moved);
        if (name === undefined) return {frames: this.data.now, index: 0};
        return others.length ? null : this.sliders.get(name).frameAt(this.moved[name]);
    }

    draw() {
        const frame = this.frame(), settled = !Object.keys(this.moved).length;
        this.page.toggleAttribute("data-dst-moving", !settled || Boolean(this.sent));
        this.root.toggleAttribute("data-unknown", !frame);
        for (const slider of this.sliders.values()) slider.show(this.moved, frame);
        if (!frame) return;
        const {frames, index} = frame;
        this.root.toggleAttribute("data-impossible", frames.impossible[index]);
        this.data.figures.forEach((figure, place) => {
            const cell = this.find(".dst-figures").children[place], texts = frames.figures[place];
            const notes = texts.notes ? texts.notes.map(note => note[index]) : settled ? figure.notes : ["", ""];
            cell.title = figure.meaning;
            write(cell.querySelector("dt"), figure.name);
            write(cell.querySelector("b"), texts.value[index]);
            write(cell.querySelector("i"), texts.change[index]);
            cell.querySelectorAll("small").forEach((line, row) => write(line, notes[row]));
        });
        write(this.find(".dst-verdict"), frames.verdict[index]);
        this.charts.forEach((chart, place) => chart.show(frames.charts[place], index, settled, this.data.off_start));
    }

    move(name, value) {
        this.moved[name] = value;
        this.draw();
    }

    release(name) {
        const value = this.moved[name];
        if (value !== undefined && value !== this.sent?.values?.[name]) {
            this.ask({values: {...this.waiting.values, [name]: value}});
        }
    }

    /** The request leaves once the browser has drawn, so that a key press is never held up by it. */
    ask(request) {
        Object.assign(this.waiting, request);
        this.page.setAttribute("data-dst-moving", "");
        requestAnimationFrame(() => setTimeout(() => this.flush()));
    }

    /** One request at a time, with all that has piled up. One that got no answer is sent again. */
    flush() {
        if (this.sent || !Object.keys(this.waiting).length) return;
        const request = this.sent = {...this.waiting, id: `${Date.now()}-${Math.random()}`};
        this.waiting = {};
        this.page.setAttribute("data-dst-moving", "");
        const send = () => {
            if (this.sent !== request || !this.root.isConnected) return;
            this.send("request", request);
            setTimeout(send, 4000);
        };
        send();
    }

    close() {
        if (this.root.isConnected) return;
        this.page.removeAttribute("data-dst-moving");
        this.charts.forEach(chart => chart.close());
    }
}

class Slider {
    constructor(name, panel) {
        this.name = name;
        this.element = panel.copy("slider");
        [this.box, this.thumb] = this.element.querySelectorAll("input");
        this.thumb.id = this.element.querySelector("label").htmlFor = `dst-slider-${name}`;
        this.element.querySelector("small").id = `dst-slider-${name}-note`;
        this.thumb.setAttribute("aria-describedby", `dst-slider-${name}-note`);
        this.thumb.oninput = () => panel.move(name, this.thumb.valueAsNumber);
        // A thumb that is let go where it began fires no change.
        this.thumb.onchange = this.thumb.onpointerup = this.thumb.onblur = () => panel.release(name);
        this.box.oninput = () => this.typing = true;
        this.box.onchange = this.box.onblur = () => {
            const typed = this.typing && !Number.isNaN(this.box.valueAsNumber);
            this.typing = false;
            if (!typed) return panel.draw();
            panel.move(name, this.box.valueAsNumber);
            panel.release(name);
        };
        this.element.querySelector("button").onclick = () => {
            this.thumb.focus();
            panel.ask({action: "unpin"});
        };
    }

    load(slider) {
        this.slider = slider;
        const {label, low, high, step} = slider;
        Object.assign(this.thumb, {min: low, max: high, step});
        this.box.setAttribute("aria-label", `Exact value: ${label}`);
        Object.assign(this.element.querySelector("label"), {textContent: label, title: slider.help});
        Object.assign(this.element.querySelector("button"), {textContent: slider.way_back, hidden: !slider.way_back});
        write(this.element.querySelector("small"), slider.note);
        const isMet = value => value >= low && value <= high
            && ![...slider.lost, ...slider.impossible].some(([from, to]) => from <= value && value <= to);
        const marks = kind => slider[kind].map(([from, to]) => {
            const stretch = Object.assign(document.createElement("span"), {className: `dst-${kind}`});
            stretch.style.left = `${100 * (from - low) / (high - low)}%`;
            stretch.style.right = `${100 * (high - to) / (high - low)}%`;
            stretch.classList.toggle("dst-from", isMet(from - step));
            stretch.classList.toggle("dst-to", isMet(to + step));
            return stretch;
        });
        this.element.querySelector(".dst-marks").replaceChildren(...marks("lost"), ...marks("impossible"));
    }

    frameAt(value) {
        const {low, high, step, frames} = this.slider, index = Math.round((value - low) / step);
        return value >= low && value <= high && Math.abs(low + index * step - value) < 1e-9 ? {frames, index} : null;
    }

    /** A temperature that is not pinned follows the other sliders. */
    show(moved, frame) {
        const value = moved[this.name] ?? frame?.frames.follows[this.name]?.[frame.index] ?? this.slider.value;
        if (this.thumb.valueAsNumber !== value) this.thumb.value = value;
        if (!this.typing) this.box.value = value;
        this.thumb.setAttribute("aria-valuetext", `${value} ${this.slider.unit}`);
        // The track's marks hold only while the other sliders stay put.
        this.element.toggleAttribute("data-stale", Object.keys(moved).some(name => name !== this.name));
    }
}

class Chart {
    constructor(element) {
        this.element = element;
        this.shown = {};
        this.watcher = new ResizeObserver(() => this.resize());
        this.watcher.observe(element);
    }

    load(chart, hours, vega) {
        const sameStart = JSON.stringify(chart.start) === JSON.stringify(this.chart?.start);
        Object.assign(this, {chart: sameStart ? {...chart, start: this.chart.start} : chart, hours, evidence: null});
        this.element.setAttribute("aria-label", chart.description);
        write(this.element.previousElementSibling, chart.title);
        const spec = {...chart.spec, config: themed(this.element)}, identity = JSON.stringify(spec);
        if (identity === this.identity) return;
        this.identity = identity;
        this.embedding = Promise.all([loadVega(vega), this.embedding]).then(async ([embed]) => {
            this.view?.finalize();
            this.view = null;
            const width = this.width = this.element.clientWidth;
            this.view = (await embed(this.element, {...spec, ...MARGINS, width}, OPTIONS)).view;
            this.shown = {};
            this.paint();
            this.resize();
        }).catch(error => write(this.element, `The chart could not be drawn. Reload the page. (${error.message})`));
    }

    show(frames, index, settled, offStart) {
        const {hours, chart} = this, end = hours.at(-1), evidence = frames.evidence_h[index];
        const bytes = atob(frames.packed[index]), level = at => bytes.charCodeAt(2 * at) + 256 * bytes.charCodeAt(2 * at + 1);
        this.rows = {
            lines: chart.series.flatMap((series, line) => hours.map((at, step) => (
                {series, hours: at, value: level(line * hours.length + step) * frames.unit}))),
            evidence: evidence === this.evidence ? this.rows.evidence : evidence < end ? [{hours: evidence, end_h: end}] : NO_ROWS,
            band: settled ? chart.band : NO_ROWS,
            start: settled && !offStart ? NO_ROWS : chart.start,
        };
        this.evidence = evidence;
        this.paint();
    }

    paint() {
        if (!this.view || !this.rows) return;
        for (const [name, rows] of Object.entries(this.rows)) {
            if (rows !== this.shown[name]) this.view.data(name, rows.map(row => ({...row})));
        }
        this.shown = this.rows;
        this.view.runAsync();
    }

    resize() {
        const width = this.element.clientWidth;
        if (this.view && width && width !== this.width) this.view.width(this.width = width).runAsync();
    }

    close() {
        this.watcher.disconnect();
        this.view?.finalize();
    }
}

function write(element, text) {
    if (element.textContent !== text) element.textContent = text;
}

function themed(element) {
    const style = getComputedStyle(element), color = style.color, font = style.fontFamily;
    const text = {labelColor: color, titleColor: color, labelFontSize: 11.5, titleFontSize: 12, titleFontWeight: 400};
    return {
        font, background: "transparent", view: {stroke: null}, legend: text,
        axis: {...text, domain: false, ticks: false, gridColor: "#808495", gridOpacity: 0.22},
    };
}

let vegaLoaded;

/** vega-embed, from this server: the module that Streamlit serves, or else a bundle sent as text. */
function loadVega({module, bundle}) {
    const loaded = async () => {
        if (bundle) {
            await import(URL.createObjectURL(new Blob([bundle], {type: "text/javascript"})));
            return window.vegaEmbed;
        }
        const beside = document.querySelector('script[type=module][src*="static/js/"]').src;
        const [load] = Object.values(await import(new URL(module, beside)));
        return (await load()).embed;
    };
    return vegaLoaded ??= loaded();
}

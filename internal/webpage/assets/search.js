// The search for faults, leads and classes.

/* exported Search */

/** Letter case, blanks and quotes do not count in a search. @param {string} text */
function plain(text) {
	return text.toLowerCase().replace(/[\s"\\]/g, "");
}

class Search {
	static mostListed = 100;

	/** @param {(link: string) => void} choose */
	constructor(choose) {
		this.input = /** @type {HTMLInputElement} */ (byId("search"));
		this.results = byId("results");
		/** By site: its name, its net's and its part's. They are made at the first search.
		 * @type {string[][] | undefined} */
		this.keys = undefined;
		this.input.placeholder = data.sites.length > 0 ? `such as ${data.sites[0].name}` : "";
		this.input.addEventListener("input", () => this.update());
		this.input.addEventListener("keydown", (event) => {
			const first = this.results.querySelector("a");
			if (event.key === "Enter" && first) choose(first.hash);
		});
		this.input.parentElement?.addEventListener("keydown", (event) => this.move(event));
	}

	/** @param {string} text */
	ask(text) {
		this.input.value = text;
		this.update();
		this.input.focus();
	}

	/** @param {KeyboardEvent} event */
	move(event) {
		const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
		if (step === undefined) return;
		const stops = [this.input, ...this.results.querySelectorAll("a")];
		stops[stops.findIndex((stop) => stop === document.activeElement) + step]?.focus();
		event.preventDefault();
	}

	/** The sites that fit: by their whole name, then by their lead's, then by a part of either. @param {string} query */
	sites(query) {
		this.keys ??= data.sites.map((site) => [site.name, netAt(site), data.parts[site.part].name].map(plain));
		/** @type {number[][]} */
		const ranks = [[], [], [], []];
		this.keys.forEach(([name, net, part], site) => {
			const fits = [name === query, net === query, part === query, name.includes(query) || net.includes(query)];
			ranks[fits.indexOf(true)]?.push(site);
		});
		return ranks.flat();
	}

	/** @param {string} query @returns {HTMLElement[]} the class that it names, if any */
	classes(query) {
		const [, number] = /^(?:class|leaf)(\d+)$/.exec(query) ?? [];
		const choice = choiceOf(`#class-${number}`);
		return choice ? [html("a", { href: classLink(choice.class) }, [`${data.leaf} ${number}`])] : [];
	}

	/** @param {number} site */
	result(site) {
		const s = data.sites[site];
		const fault = data.faults[s.fault];
		const remarks = [data.statuses[fault.status].name];
		if (data.kinds[data.parts[s.part].kind].cell && netAt(s) !== "") remarks.unshift(`on ${netAt(s)}`);
		if (fault.class >= 0) remarks.push(`${data.leaf} ${data.classes[fault.class].number}`);
		const name = fault.present > 1 ? faultName(s.fault) : s.name;
		return html("a", { href: siteLink(site) }, [html("code", {}, [name]), html("small", {}, [remarks.join(", ")])]);
	}

	update() {
		const query = plain(this.input.value);
		const sites = query === "" ? [] : this.sites(query);
		const found = [...this.classes(query), ...sites.slice(0, Search.mostListed).map((site) => this.result(site))];
		this.results.replaceChildren(...found.map((link) => html("li", {}, [link])));
		let status = "";
		if (sites.length > Search.mostListed) status = `${sites.length} faults fit; these are the first ${Search.mostListed}.`;
		else if (sites.length > 0) status = `${count(sites.length, "fault")} found.`;
		else if (found.length === 0 && query !== "") status = `Nothing fits${data.partial ? ", among the faults that this report has room for" : ""}.`;
		byId("found").textContent = status;
	}
}

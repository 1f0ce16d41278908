import { dehydrate, type OwnedStore } from "effect-micro-hooks";

export const documentStart = (note: string) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Server rendering · effect-micro-hooks</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="client.css">
<header class="masthead"><h1>effect-micro-hooks <span>${note}, with sample data</span></h1></header>
<main>`;

/** Call it once rendering has ended, so that the state holds all that was loaded for the page. */
export const documentEnd = (store: OwnedStore) => `</main>
<script id="state" type="application/json">${dehydrate(store)}</script>
<script type="module" src="client.js"></script>
</html>`;

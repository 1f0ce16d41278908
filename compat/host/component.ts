export { Component } from "preact";

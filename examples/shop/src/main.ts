import { bill } from "./bill.tpipe";
import { basket } from "./items.js";

console.log(bill(basket, 20));

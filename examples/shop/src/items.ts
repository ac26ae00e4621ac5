export interface Item {
  name: string;
  cents: number;
  quantity: number;
}

export const basket: Item[] = [
  { name: "Keyboard", cents: 8000, quantity: 2 },
  { name: "Cable", cents: 800, quantity: 5 },
];

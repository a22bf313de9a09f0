defaults: &defaults {currency: EUR, stock: 0}
books:
  - {title: Tides, price: 8, tags: [sea, short]}
  - {title: Maps, price: 12.5, isbn: "1-2"}
  - {<<: *defaults, title: Atlas, price: 30}
a/b: slash

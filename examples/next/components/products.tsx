"use client";

import Image from "next/image";
import Link from "next/link";
import type { Product } from "@/lib/api";
import { product, products } from "@/lib/queries";
import { Loaded } from "./loaded";
import { countOfReviews, Stars } from "./stars";

const Summary = ({ item, Title }: { item: Product; Title: "h1" | "h2" }) => (
  <div className="product">
    <Image src={`/${item.id}.svg`} alt="" width={120} height={120} loading="eager" />
    <div>
      <Title>{item.name}</Title>
      <p className="tagline">{item.tagline}</p>
      <p className="rating">
        <Stars rating={item.rating} />
        <strong>{item.rating.toFixed(1)}</strong>
        <small>{countOfReviews(item.reviewCount)}</small>
      </p>
      <p className="personal">{item.delivery}</p>
    </div>
  </div>
);

export const ProductList = () => (
  <Loaded query={products()}>
    {(items) => (
      <nav className="shelf" aria-label="Products">
        {items.map((item) => (
          <Link key={item.id} href={`/products/${item.id}`} className="card">
            <Summary item={item} Title="h2" />
          </Link>
        ))}
      </nav>
    )}
  </Loaded>
);

export const ProductHeading = ({ id }: { id: string }) => (
  <header>
    <Loaded query={product(id)}>{(item) => <Summary item={item} Title="h1" />}</Loaded>
  </header>
);

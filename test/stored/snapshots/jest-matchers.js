// Jest 30 wrote the snapshots of this spec, those in its calls too.
import * as chai from 'chai';
import { snapshots } from 'mocha-lucid/chai';

chai.use(snapshots);
const { expect } = chai;

class User {
  id = Math.random();
  name = "Ann";
}
const throwing = (error) => () => {
  throw error;
};

describe("passes", () => {
  it("types", () => {
    const value = {
      n: Math.random(),
      s: "a",
      b: false,
      f() {},
      big: 1n,
      sym: Symbol("s"),
      at: new Date(),
      list: [1],
      none: null,
      user: new User(),
      zero: 0,
      kept: "tea",
    };
    const { any, anything } = expect;
    expect(value).toMatchSnapshot({
      n: any(Number),
      s: any(String),
      b: any(Boolean),
      f: any(Function),
      big: any(BigInt),
      sym: any(Symbol),
      at: any(Date),
      list: any(Array),
      none: any(Object),
      user: any(User),
      zero: anything(),
    });
  });
  it("nested", () => {
    expect({
      users: [new User(), new User()],
      deep: { er: [[Math.random(), 2]], kept: 1 },
    }).toMatchSnapshot(
      {
        users: [{ id: expect.any(Number) }, expect.any(User)],
        deep: { er: [[expect.anything(), 2]] },
      },
      "a hint",
    );
    expect(new User()).toMatchSnapshot({ id: expect.any(Number), name: "Ann" });
    expect([new User(), 1]).toMatchSnapshot([{ id: expect.any(Number) }, 1]);
  });
  it("literals", () => {
    const make = () => ({
      at: new Date(0),
      set: new Set([1]),
      nan: NaN,
      gone: undefined,
      error: new Error("no"),
    });
    expect(make()).toMatchSnapshot(make());
    expect({ name: "tea" }).toMatchSnapshot({ name: /^t/ });
    expect(new User()).toMatchSnapshot({ id: expect.anything() }, "twice");
    expect(new User()).toMatchSnapshot({ id: expect.anything() }, "twice");
  });
  it("errors", () => {
    expect(
      throwing(new TypeError('no "tea" \\ here')),
    ).toThrowErrorMatchingSnapshot();
    expect(throwing(new Error("two \nlines"))).toThrowErrorMatchingSnapshot(
      "a hint",
    );
    expect(
      throwing(new Error("a", { cause: new Error("b", { cause: "c" }) })),
    ).toThrowErrorMatchingSnapshot();
    expect(
      throwing(new Error("a", { cause: { message: "no error" } })),
    ).toThrowErrorMatchingSnapshot();
    expect(throwing({ message: "plain" })).toThrowErrorMatchingSnapshot();
    expect(throwing(new Error())).toThrowErrorMatchingSnapshot();
  });
  it("inline", () => {
    expect(new User()).toMatchInlineSnapshot(
      { id: expect.any(Number) },
      `
     {
       "id": Any<Number>,
       "name": "Ann",
     }
    `,
    );
    expect(throwing(new Error("no tea"))).toThrowErrorMatchingInlineSnapshot(
      `"no tea"`,
    );
    expect(throwing(new Error("a", { cause: new Error("b") })))
      .toThrowErrorMatchingInlineSnapshot(`
     "a
     Cause: b"
    `);
  });
});

// Jest fails each of these, under --updateSnapshot too.
describe("fails", () => {
  const misfit = (title, value, properties) =>
    it(title, () => expect(value).toMatchSnapshot(properties));
  misfit("another type", { id: "1" }, { id: expect.any(Number) });
  misfit("another class", { id: {} }, { id: expect.any(User) });
  misfit("a function for an Object", { id() {} }, { id: expect.any(Object) });
  misfit("null for anything", { id: null }, { id: expect.anything() });
  misfit("a missing key", {}, { id: expect.anything() });
  misfit("a missing undefined", {}, { id: undefined });
  misfit("another literal", { a: { b: 1 } }, { a: { b: 2 } });
  misfit("another date", { at: new Date(0) }, { at: new Date(1) });
  misfit("another error", { error: new Error("a") }, { error: new Error("b") });
  misfit("a longer array", { list: [1, 2] }, { list: [expect.any(Number)] });
  misfit("a string for an object", { name: "tea" }, { name: { length: 3 } });
  misfit("no object", "tea", {});
  it("no throw", () => expect(() => {}).toThrowErrorMatchingSnapshot());
  it("no throw, inline", () =>
    expect(() => {}).toThrowErrorMatchingInlineSnapshot());
  it("no function", () =>
    expect(new Error("a")).toThrowErrorMatchingSnapshot());
  it("a thrown string", () =>
    expect(throwing("a")).toThrowErrorMatchingSnapshot());
  it("not", () =>
    expect(throwing(new Error("a"))).not.toThrowErrorMatchingSnapshot());
  it("any without a class", () =>
    expect({ id: 1 }).toMatchSnapshot({ id: expect.any() }));
});

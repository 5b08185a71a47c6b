//! Points and Bézier curves.

use std::fmt;
use std::ops::{Add, Mul, Sub};

/// A point or a direction. y grows downwards.
#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn towards(angle: f64) -> Self {
        Self::new(angle.cos(), angle.sin())
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(f64::EPSILON))
    }

    pub fn perpendicular(self) -> Self {
        Self::new(self.y, -self.x)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:.1},{:.1}", self.x, self.y)
    }
}

/// A cubic Bézier curve: its start, two control points and its end.
#[derive(Clone, Copy, Debug)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    /// The curve from `start` to `end` that is pulled towards one point.
    pub fn bent(start: Point, pull: Point, end: Point) -> Self {
        let control = |from: Point| from + (pull - from) * (2.0 / 3.0);
        Self([start, control(start), control(end), end])
    }

    /// The point at `t`, from 0 to 1.
    pub fn at(self, t: f64) -> Point {
        let (s, [a, b, c, d]) = (1.0 - t, self.0);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    pub fn samples(self) -> impl Iterator<Item = Point> {
        (0..=24).map(move |step| self.at(f64::from(step) / 24.0))
    }

    pub fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }

    /// The direction in which it arrives.
    pub fn heading(self) -> Point {
        (self.0[3] - self.0[2]).unit()
    }

    /// The same curve, ending `distance` earlier.
    pub fn shortened(mut self, distance: f64) -> Self {
        let back = self.heading() * distance;
        self.0[3] = self.0[3] - back;
        self.0[2] = self.0[2] - back * 0.5;
        self
    }
}

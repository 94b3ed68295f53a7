# What `init` knows a technology by: family:package, where * stands for any ending.
# `file` is a file's extension, and `service` a container image, a URL's scheme or a Prisma provider.
language:
  TypeScript: file:ts file:tsx file:mts file:cts
  JavaScript: file:js file:jsx file:mjs file:cjs
  Python: file:py
  Java: file:java
  Kotlin: file:kt
  Scala: file:scala
  Go: file:go
  Rust: file:rs
  "C#": file:cs
  "F#": file:fs
  PHP: file:php
  Ruby: file:rb
  GDScript: file:gd
  C: file:c
  C++: file:cc file:cpp
  Swift: file:swift
  Dart: file:dart
  Elixir: file:ex
  Lua: file:lua
# These have a server to start.
web:
  Next.js: npm:next
  Nuxt: npm:nuxt
  SvelteKit: npm:@sveltejs/kit
  Astro: npm:astro
  Remix: npm:@remix-run/*
  Angular: npm:@angular/core
  Express: npm:express
  Fastify: npm:fastify
  NestJS: npm:@nestjs/core
  Hono: npm:hono
  Koa: npm:koa
  Elysia: npm:elysia
  Django: pypi:django
  FastAPI: pypi:fastapi
  Flask: pypi:flask
  Spring MVC: jvm:spring-boot-starter-web jvm:spring-boot-starter-webmvc
  Spring WebFlux: jvm:spring-boot-starter-webflux
  Quarkus: jvm:io.quarkus*
  Ktor: jvm:ktor-server*
  Axum: cargo:axum
  Actix Web: cargo:actix-web
  Rocket: cargo:rocket
  Gin: go:github.com/gin-gonic/gin
  Echo: go:github.com/labstack/echo*
  Fiber: go:github.com/gofiber/fiber*
  chi: go:github.com/go-chi/chi*
  ASP.NET Core: nuget:microsoft.net.sdk.web
  Laravel: composer:laravel/framework
  Symfony: composer:symfony/framework-bundle
  Rails: gem:rails
  Sinatra: gem:sinatra
framework:
  React: npm:react
  Vue: npm:vue
  Svelte: npm:svelte
  React Native: npm:react-native
  Electron: npm:electron
  Vite: npm:vite
  Tailwind CSS: npm:tailwindcss
  Spring Boot: jvm:org.springframework.boot
  Android: jvm:com.android.*
  Click: pypi:click
  Typer: pypi:typer
  Tauri: cargo:tauri
  Bevy: cargo:bevy
  Cobra: go:github.com/spf13/cobra
  Godot: godot:godot
database:
  PostgreSQL: >-
    service:postgres* service:postgis service:pgvector service:pgsql npm:pg npm:postgres npm:@supabase/supabase-js
    npm:@neondatabase/serverless pypi:psycopg* pypi:asyncpg jvm:org.postgresql cargo:postgres cargo:tokio-postgres
    go:github.com/lib/pq go:github.com/jackc/pgx* go:gorm.io/driver/postgres nuget:npgsql* composer:ext-pdo_pgsql gem:pg
  MySQL: >-
    service:mysql service:mariadb npm:mysql npm:mysql2 pypi:pymysql pypi:mysqlclient jvm:mysql-connector* cargo:mysql
    go:github.com/go-sql-driver/mysql nuget:mysql* nuget:pomelo.* composer:ext-pdo_mysql gem:mysql2
  SQLite: >-
    service:sqlite npm:sqlite3 npm:better-sqlite3 pypi:aiosqlite jvm:sqlite-jdbc cargo:rusqlite cargo:sqlite
    go:github.com/mattn/go-sqlite3 go:modernc.org/sqlite nuget:microsoft.entityframeworkcore.sqlite gem:sqlite3
  SQL Server: service:sqlserver npm:mssql jvm:mssql-jdbc nuget:microsoft.entityframeworkcore.sqlserver
  MongoDB: >-
    service:mongo service:mongodb npm:mongodb npm:mongoose pypi:pymongo pypi:motor jvm:org.mongodb
    jvm:spring-boot-starter-data-mongodb cargo:mongodb go:go.mongodb.org/* nuget:mongodb.driver gem:mongoid
  Redis: >-
    service:redis npm:redis npm:ioredis pypi:redis jvm:jedis cargo:redis go:github.com/redis/*
    nuget:stackexchange.redis composer:predis/predis gem:redis
orm:
  Prisma: npm:prisma npm:@prisma/client
  Drizzle: npm:drizzle-orm
  TypeORM: npm:typeorm
  Sequelize: npm:sequelize
  Mongoose: npm:mongoose
  SQLAlchemy: pypi:sqlalchemy pypi:sqlmodel pypi:flask-sqlalchemy
  Hibernate: jvm:hibernate-core jvm:spring-boot-starter-data-jpa
  SQLx: cargo:sqlx
  Diesel: cargo:diesel
  GORM: go:gorm.io/gorm
  Entity Framework: nuget:microsoft.entityframeworkcore* nuget:npgsql.entityframeworkcore*
  Doctrine: composer:doctrine/orm
integration:
  Stripe: npm:stripe pypi:stripe jvm:stripe-java go:github.com/stripe/* nuget:stripe.net composer:stripe/* gem:stripe
  Supabase: npm:@supabase/* pypi:supabase
  Firebase: npm:firebase npm:firebase-admin pypi:firebase-admin
testing:
  Vitest: npm:vitest
  Jest: npm:jest
  Mocha: npm:mocha
  Playwright: npm:@playwright/test pypi:pytest-playwright
  Cypress: npm:cypress
  pytest: pypi:pytest
  JUnit: jvm:junit* jvm:spring-boot-starter-test
  xUnit: nuget:xunit*
  NUnit: nuget:nunit
  Pest: composer:pestphp/pest
  PHPUnit: composer:phpunit/phpunit
  RSpec: gem:rspec*
  GUT: godot:gut
  gdUnit4: godot:gdunit4
logging:
  pino: npm:pino
  winston: npm:winston
  structlog: pypi:structlog
  Loguru: pypi:loguru
  SLF4J: jvm:slf4j-api
  zap: go:go.uber.org/zap
  zerolog: go:github.com/rs/zerolog
  Serilog: nuget:serilog*
  Monolog: composer:monolog/monolog
# Names that are also plain words. In a description, these count when they are spelt as above,
capitalised: [Go, C, Swift, Dart, Express, Echo, Gin, Fiber, Rocket, Remix, Rails, React, Click, Stripe, GUT]
# and these in any spelling, when it also names one of their companions.
beside:
  chi: [Go]
  zap: [Go]
  Rails: [Ruby]
  Pest: [PHP, Laravel, Symfony]
  GUT: [Godot, GDScript]
